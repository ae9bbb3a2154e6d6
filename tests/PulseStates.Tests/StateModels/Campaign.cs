using System.Collections.Concurrent;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.StateModels;

/// <summary>Simulated pulsars with their models, which tests share because training takes a second.</summary>
internal static class Campaign
{
    private static readonly ConcurrentDictionary<SimulatedEmission, Lazy<PulseStateModel>> Models = new();

    public static SimulationOptions Of(SimulatedEmission emission, int pulses = 500, int seed = 2) =>
        new() { Emission = emission, PulseCount = pulses, ChannelCount = 1, BinCount = 256, ScintillationIndex = 0, Seed = seed };

    public static PulseStateModel Model(SimulatedEmission emission) => Models.GetOrAdd(emission, _ => new(() => Of(emission, 16000, 1).Observe().Trained())).Value;

    /// <summary>Fresh epochs with shifts over the whole turn, and how far each result misses in µs.</summary>
    public static (ClusterToa Toa, double Miss, double ConventionalMiss)[] Time(
        SimulationOptions options, PulseStateModel model, int epochs, StateWeighting weighting = StateWeighting.Calibrated) =>
    [
        .. Enumerable.Range(0, epochs).Select(epoch =>
        {
            double shift = 7000 * Math.Sin(epoch * 1.7);
            ClusterToa toa = (options with { Seed = 100 + epoch, Shift = shift }).Observe().Timed(model, weighting);
            return (toa, toa.Offset - shift, toa.ConventionalOffset - shift);
        }),
    ];
}
