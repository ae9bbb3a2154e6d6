using System.Numerics;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Simulation;

/// <summary>The simulator's rows, read directly and set beside closed forms.</summary>
public sealed class SimulatedSkyTests
{
    private const int Bins = 256;

    private static readonly SimulationOptions Quiet = new()
    {
        PulseCount = 24,
        ChannelCount = 4,
        BinCount = Bins,
        SignalToNoise = 1e6,
        ScintillationIndex = 0,
    };

    [Theory]
    [InlineData(9)]
    [InlineData(30)]
    public void A_streamed_channel_is_the_pulse_train_delayed(double dm)
    {
        // With this period the lowest channel is late by a whole number of bins.
        double seconds = dm / 2.41e-4 * (Math.Pow(745, -2) - Math.Pow(820, -2));
        int delay = (int)(seconds / 0.016 * Bins);
        SimulationOptions options = Quiet with { Period = seconds * Bins / delay, RowLayout = RowLayout.Streamed };

        float[] emitted = Read(options with { DispersionMeasure = 0 }).Series(0).ToArray();
        float[] received = Read(options with { DispersionMeasure = dm }).Series(0).ToArray();
        Assert.All(Enumerable.Range(delay, emitted.Length - delay), i => Assert.Equal(emitted[i - delay], received[i], 1e-3));
    }

    [Fact]
    public void The_true_dm_is_the_stated_one_plus_its_offset()
    {
        SimulationOptions wrong = Quiet with { DispersionMeasure = 8.5, DispersionMeasureOffset = 0.5 };
        Assert.Equal(8.5, wrong.Observe().DispersionMeasure);
        Assert.Equal(Read(Quiet).Samples.ToArray(), Read(wrong).Samples.ToArray());
    }

    [Fact]
    public void The_trailing_component_follows_its_power_law()
    {
        PulseBlock block = Read(Quiet with { DispersionMeasure = 0, ProfileEvolution = 2 });
        double Trailing(int channel) => block.Profile(0, channel)[160..200].ToArray().Sum();
        Assert.Equal(Math.Pow(745.0 / 895, -2), Trailing(0) / Trailing(3), 0.02);
    }

    [Fact]
    public void Polarized_pulses_average_to_their_portrait()
    {
        SimulationOptions options = Quiet with { PulseCount = 3000, DispersionMeasure = 0, Polarization = true, ProfileEvolution = 1 };
        PulseBlock block = Read(options, 4);
        Portrait portrait = options.Observe().GivenTemplate.Portrait;
        for (int stokes = 0; stokes < 4; stokes++)
        {
            for (int bin = 0; bin < Bins; bin++)
            {
                double mean = Enumerable.Range(0, 3000).Average(row => block.Profile(row, 0, stokes)[bin]);
                Assert.Equal(portrait.Profiles[0][stokes][bin], mean, 0.06);
            }
        }
    }

    [Fact]
    public void Faraday_rotation_and_the_receiver_act_as_their_formulas_say()
    {
        SimulationOptions ideal = Quiet with { Polarization = true, Emission = SimulatedEmission.Steady, DispersionMeasure = 0 };
        double[] Peak(SimulationOptions options)
        {
            PulseBlock block = Read(options, 4);
            return [.. Enumerable.Range(0, 4).Select(stokes => (double)block.Profile(0, 0, stokes)[130])];
        }

        double[] sky = Peak(ideal);
        double[] turned = Peak(ideal with { RotationMeasure = 10, FeedAngle = 5 });
        double angle = 10 * (Math.Pow(299.792458 / 745, 2) - Math.Pow(299.792458 / 820, 2)) + 5 * Math.PI / 180;
        Assert.Equal(2 * angle, (new Complex(turned[1], turned[2]) / new Complex(sky[1], sky[2])).Phase, 1e-3);

        // A receiver that does not depolarize keeps the invariant I² − Q² − U² − V².
        double[] leaky = Peak(ideal with { DifferentialGain = 0.1, DifferentialPhase = 40 });
        static double Invariant(double[] s) => s[0] * s[0] - s[1] * s[1] - s[2] * s[2] - s[3] * s[3];
        Assert.Equal(sky[0] * Math.Cosh(0.1) + sky[1] * Math.Sinh(0.1), leaky[0], 1e-3);
        Assert.Equal(Invariant(sky), Invariant(leaky), 1e-3);
    }

    [Fact]
    public void Total_intensity_is_the_same_whether_or_not_the_rest_is_read()
    {
        SimulationOptions options = Quiet with { SignalToNoise = 5, Polarization = true, DifferentialGain = 0.1, RfiFraction = 0.3 };
        Assert.Equal(Read(options).Samples.ToArray(), Read(options, 4).Samples.ToArray());
    }

    [Fact]
    public void Days_differ_and_their_arrival_times_stay_in_phase()
    {
        SimulationOptions options = Quiet with { DayCount = 5, ShiftRms = 30, Period = 0.0160524, Emission = SimulatedEmission.Steady };
        PulseObservation[] days = [.. Simulator.Days(options with { SignalToNoise = 1000 })];
        PulseToa[] toas = [.. days.Select(day => day.Timed())];
        for (int day = 0; day < toas.Length; day++)
        {
            decimal seconds = ((decimal)toas[day].Mjd - options.StartMjd) * 86400;
            double residual = 1e6 * (double)((seconds + 0.008m) % 0.0160524m - 0.008m);
            Assert.Equal(day, (double)seconds / 86400, 1e-4);
            Assert.Equal(days[day].Truth.Offset, residual, 0.1);
        }

        Assert.InRange(toas.Select(toa => toa.Offset).Rms(), 10, 70);
    }

    [Fact]
    public void A_faulty_receiver_needs_polarized_pulses() =>
        Assert.Equal("InvalidSetting", Assert.Throws<PulseStatesException>((Quiet with { FeedAngle = 3 }).Observe).ErrorId);

    private static PulseBlock Read(SimulationOptions options, int stokesCount = 1)
    {
        var block = new PulseBlock(options.PulseCount, options.ChannelCount, options.BinCount, stokesCount);
        using IPulseReader reader = options.Observe().Pulses.Open();
        block.Load(reader, 0, options.PulseCount);
        return block;
    }
}
