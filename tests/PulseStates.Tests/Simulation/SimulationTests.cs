using PulseStates.Core.Reduction;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Simulation;

public sealed class SimulationTests
{
    public static TheoryData<SimulatedEmission> Emissions => [.. Enum.GetValues<SimulatedEmission>()];

    [Theory]
    [MemberData(nameof(Emissions))]
    public void Pulses_average_to_their_template_at_the_known_shift(SimulatedEmission emission)
    {
        PulseObservation observation = new SimulationOptions { Emission = emission, PulseCount = 20000, ChannelCount = 1, BinCount = 256, Shift = 500, ScintillationIndex = 0 }.Observe();
        PulseToa toa = observation.Timed();
        Assert.InRange((toa.Offset - 500) / toa.Error, -4, 4);
        Assert.Equal(1, toa.Profile.Intensity.Max(), 0.08);
        Assert.Equal(1 / 5.0, toa.Profile.Noise * Math.Sqrt(20000), 0.005);
    }

    [Fact]
    public void Brighter_pulses_come_earlier()
    {
        PulseFeatureSet features = new SimulationOptions { PulseCount = 4000, ChannelCount = 1, SignalToNoise = 30 }.Observe().Measured();
        double[] positions = [.. features.Position.Zip(features.Amplitude).OrderBy(pair => pair.Second).Select(pair => pair.First)];
        Assert.True(positions[3000..].Average() < positions[..1000].Average() - 1);
    }

    [Fact]
    public void The_seed_alone_decides_the_pulses()
    {
        static double[] Profile(int seed) => Reducer.Profile(new SimulationOptions { PulseCount = 300, BinCount = 64, RfiFraction = 0.1, Seed = seed }.Observe(), new RunContext()).Intensity;
        Assert.Equal(Profile(4), Profile(4));
        Assert.NotEqual(Profile(4), Profile(5));
    }
}
