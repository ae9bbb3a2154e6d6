using PulseStates.Core.Features;
using PulseStates.Core.Rfi;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Simulation;

/// <summary>
/// Takes a few simulated pulses through the usual steps, so that the vector kernels are compiled before real pulses
/// need them. They cannot be precompiled, since their code depends on the processor.
/// </summary>
internal static class Rehearsal
{
    /// <summary>The least that every default cleaner will act on.</summary>
    private static readonly SimulationOptions Pulses = new()
    {
        PulseCount = 32,
        ChannelCount = 24,
        BinCount = 64,
        Emission = SimulatedEmission.Steady,
        SignalToNoise = 20,
        RowLayout = RowLayout.Streamed,
    };

    public static void Run()
    {
        PulseObservation observation = Pulses.Observe();
        ConventionalTimer.Measure(observation, new RunContext());

        ObservationSteps cleaning = new RfiOptions().AddTo(observation);
        ObservationSteps steps = cleaning with { Normalization = new NormalizationStep(null, null) };
        FeatureExtractor.Extract(observation with { Steps = steps }, new RunContext());
    }
}
