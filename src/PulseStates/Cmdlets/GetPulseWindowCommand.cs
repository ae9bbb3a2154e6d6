using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Finds the main, component and off-pulse windows of an observation's template.</summary>
/// <remarks>
/// <para>The main window is an eighth of a turn about the highest peak, or more for a wide pulse. Each component
/// reaches 2.4 of its widths at half prominence to each side. The off-pulse window is the longest quiet stretch
/// outside them all, and may wrap. Only the first pulses are read: they give the turn, and a template if none was
/// given.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Get-PulseWindow
/// </code>
/// Shows where features and noise will be measured.
/// </example>
[Cmdlet(VerbsCommon.Get, "PulseWindow")]
[OutputType(typeof(PulseWindows))]
public sealed class GetPulseWindowCommand : ObservationCmdlet
{
    /// <inheritdoc/>
    protected override void ProcessRecord() =>
        Emit(InputObject, context => PulseSurvey.Locate(InputObject, context).Windows);
}
