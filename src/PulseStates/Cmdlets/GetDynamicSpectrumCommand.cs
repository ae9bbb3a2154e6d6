using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Measures the pulsar's brightness in cells of time and frequency.</summary>
/// <remarks>
/// <para>Each scale is the least-squares factor from the template to the mean pulse of a cell. The cells are those of
/// Invoke-ScintillationNormalization, or its default ones if it has not been called.</para>
/// </remarks>
/// <example>
/// <code>
/// $spectrum = Import-PulseArchive obs/*.ar -Template template.std | Get-DynamicSpectrum
/// $spectrum.Scale[0, 0]
/// </code>
/// Gives the scale of the first sub-band in the first time cell.
/// </example>
[Cmdlet(VerbsCommon.Get, "DynamicSpectrum")]
[OutputType(typeof(DynamicSpectrum))]
public sealed class GetDynamicSpectrumCommand : ObservationCmdlet
{
    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, context => Reducer.Spectrum(InputObject, context));
}
