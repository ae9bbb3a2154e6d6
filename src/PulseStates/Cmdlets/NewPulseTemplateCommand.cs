using PulseStates.Core.Templates;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Makes one smooth template from any number of observations.</summary>
/// <remarks>
/// <para>The observations are lined up in phase and DM, brought to one receiver's response if they have
/// polarization, and weighted by their S/N. One whose shape is unlike the others' counts for less, or is left out
/// with a warning; the Observations property tells what each gave. The sum is smoothed in phase and frequency only
/// where it is noise.</para>
/// <para>The template keeps the profile's change across the band, for Measure-PulseToa -Wideband, and any
/// polarization, for -Polarization. Pass it to Import-PulseArchive -Template, or write it with
/// Export-PulseArchive.</para>
/// <para>If the observations were imported with a template, the new one keeps its phase, so that arrival times join.
/// Otherwise it has the phase at which they were folded or, if they share none, its peak at the middle bin.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -DayCount 4 -ProfileEvolution 0.6 | New-PulseTemplate
/// </code>
/// Makes a portrait from four days.
/// </example>
/// <example>
/// <code>
/// $template = Import-PulseArchive obs/*.ar | Remove-Rfi | New-PulseTemplate
/// Import-PulseArchive obs/*.ar -Template $template | Remove-Rfi | Measure-PulseToa -Wideband
/// </code>
/// Makes a template, and measures an arrival time and a DM with it.
/// </example>
[Cmdlet(VerbsCommon.New, "PulseTemplate")]
[OutputType(typeof(PulseTemplate))]
public sealed class NewPulseTemplateCommand : PulseCmdlet
{
    private readonly List<PulseObservation> _observations = [];

    /// <summary>The observations, from Import-PulseArchive, New-PulseSimulation or a later step.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, Position = 0)]
    [Alias("Observation")]
    public PulseObservation[] InputObject { get; set; } = [];

    /// <inheritdoc/>
    protected override void ProcessRecord() => _observations.AddRange(InputObject);

    private protected override void Finish() => Emit(null, context => TemplateBuilder.Build(_observations, context));
}
