using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>
/// Divides an observation by its dynamic spectrum, so that scintillation does not pass for bright pulses.
/// </summary>
/// <remarks>
/// <para>The template is scaled to the mean pulse of each cell of time and frequency, and each pulse is divided by its
/// cell's scale before the band is averaged with weights of 1/σ². Faint scintles therefore fade and never blow
/// up.</para>
/// <para>Nothing is read until a later command needs samples. Flags always apply first, so Remove-Rfi may stand before
/// or after this command.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -ChannelCount 16 |
///     Invoke-ScintillationNormalization -TimeCellCount 4 -SubbandCount 8 | Get-DynamicSpectrum
/// </code>
/// Measures the scintillation of a simulated pulsar in 4 by 8 cells.
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "ScintillationNormalization")]
[OutputType(typeof(PulseObservation))]
public sealed class InvokeScintillationNormalizationCommand : ObservationCmdlet
{
    /// <summary>
    /// The number of time cells. By default a cell lasts about a minute, and longer for a slow or faint pulsar.
    /// </summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? TimeCellCount { get; set; }

    /// <summary>The number of sub-bands. By default one is about 25 MHz wide, and wider for a faint pulsar.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? SubbandCount { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        var step = new NormalizationStep(TimeCellCount, SubbandCount);
        WriteObject(WithSteps(InputObject.Steps with { Normalization = step }));
    }
}
