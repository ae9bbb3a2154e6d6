using PulseStates.Core.Features;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Measures the amplitude, width, position and energy of every pulse.</summary>
/// <remarks>
/// <para>This is the one pass over the files: it adds noise, flags, dedisperses, normalizes and averages the band, as
/// the earlier commands asked. The band-averaged pulses stay with the result, so clustering and timing read no file
/// again.</para>
/// <para>No pulse is dropped: element i of each array belongs to row i. Status marks a pulse that no Gaussian fits, and
/// one that is flagged in every channel.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Invoke-ScintillationNormalization | Remove-Rfi |
///     Get-PulseFeature
/// </code>
/// Gives one object with an array for each feature.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 500 | Get-PulseFeature -PerPulse | Sort-Object Amplitude -Descending -Top 5
/// </code>
/// Lists the five brightest pulses.
/// </example>
[Cmdlet(VerbsCommon.Get, "PulseFeature")]
[OutputType(typeof(PulseFeatureSet), typeof(PulseFeature))]
public sealed class GetPulseFeatureCommand : ObservationCmdlet
{
    /// <summary>Gives a row for each pulse, for Sort-Object, Where-Object or Export-Csv.</summary>
    [Parameter]
    public SwitchParameter PerPulse { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => WarmUp.Ask(WarmUp.Stage.Features);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        PulseFeatureSet? features = null;
        Run(InputObject, context => features = FeatureExtractor.Extract(InputObject, context));
        if (features is null)
        {
            return;
        }

        if (!PerPulse)
        {
            Write(features);
            return;
        }

        for (int pulse = 0; pulse < features.PulseCount; pulse++)
        {
            WriteObject(new PulseFeature(features, pulse));
        }
    }
}
