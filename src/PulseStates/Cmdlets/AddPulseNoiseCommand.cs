using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Adds white noise to an observation, to see how the method fares on a fainter pulsar.</summary>
/// <remarks>
/// <para>Each profile in each channel gets Gaussian noise of Factor times its own off-pulse rms, so the noise grows by
/// √(1 + Factor²). It is added before any cleaning, wherever this command stands. The files are not changed.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 1000 | Add-PulseNoise -Factor 2 -Seed 7 | Measure-PulseToa
/// </code>
/// Times a pulsar with √5 times the noise.
/// </example>
[Cmdlet(VerbsCommon.Add, "PulseNoise")]
[OutputType(typeof(PulseObservation))]
public sealed class AddPulseNoiseCommand : ObservationCmdlet
{
    /// <summary>The rms of the new noise over the off-pulse rms. The default is 1.</summary>
    [Parameter(Position = 0)]
    [ValidateRange(0.0, 1e6)]
    public double Factor { get; set; } = 1;

    /// <summary>The same seed gives the same noise. The default is 0.</summary>
    [Parameter]
    public int Seed { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        NoiseStep[] noise = [.. InputObject.Steps.Noise, new NoiseStep(Factor, Seed)];
        WriteObject(WithSteps(InputObject.Steps with { Noise = noise }));
    }
}
