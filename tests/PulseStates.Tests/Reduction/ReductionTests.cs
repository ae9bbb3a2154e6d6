using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Reduction;

public sealed class ReductionTests
{
    private static readonly double[] Shape = Pulsar.Gaussian(128, 40, 2.5);

    [SkippableFact]
    public void Dynamic_spectrum_of_J2145_is_the_authors()
    {
        double[,] scale = Reducer.Spectrum(Stages.J2145().Normalized(54, 8), new RunContext()).Scale;
        double[][] expected = Stages.Table(SharedData.Expected("J2145-dynamic-spectrum.csv"));
        double mean = scale.Cast<double>().Average();
        Assert.All(scale.Cast<double>().Zip(expected.SelectMany(row => row)), pair => Assert.Equal(pair.Second, pair.First / mean, 0.03));
        Assert.Equal((54, 8), (scale.GetLength(0), scale.GetLength(1)));
    }

    [SkippableFact]
    public void Windows_of_J2145_are_the_papers()
    {
        PulseWindows windows = PulseSurvey.Locate(Stages.J2145(), new RunContext()).Windows;
        int[] edges = [.. windows.Components.Prepend(windows.Main).SelectMany(window => new[] { window.Start, window.End })];
        Assert.Equal(8, edges.Length);
        Assert.All(edges.Zip([224, 288, 135, 201, 226, 286, 288, 446]), pair => Assert.InRange(pair.First - pair.Second, -2, 2));
    }

    [Theory]
    [InlineData(64, 0.0)]
    [InlineData(300, 298.6)]
    [InlineData(1024, 700.2)]
    public void A_pulse_anywhere_is_turned_to_the_middle_with_no_template(int bins, double centre)
    {
        double[] shape = Pulsar.Gaussian(bins, centre, bins / 60.0, 3);
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(200, 1, bins), null, (pulse, channel) => Pulsar.Noisy(shape, pulse, channel));
        PulseProfile profile = Reducer.Profile(observation, new RunContext());
        Assert.InRange(Circular.Nearest(centre + profile.Turn - bins / 2, bins), -0.7, 0.7);
        Assert.Equal(3, profile.Intensity[bins / 2], 0.5);
        Assert.Equal(1 / Math.Sqrt(200), profile.Noise, 0.003);
    }

    [Fact]
    public void Normalization_weights_sub_bands_by_gain_squared_over_variance()
    {
        double[] gains = [4, 2, 1, 0.5], noises = [2, 1, 1.2, 0.7];
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(2048, 4, 128), Shape, (pulse, channel) =>
            Pulsar.Noisy([.. Shape.Select(value => value * gains[channel] * (pulse < 1024 ? 1 : 3))], pulse, channel, noises[channel]));
        ReducedObservation reduced = Reducer.Reduce(observation.Normalized(2, 4), new RunContext());
        double best = 1 / gains.Zip(noises, (gain, noise) => gain * gain / (noise * noise)).Sum();
        Assert.Equal(1, reduced.Normalized.Variances[..1024].Average() / best, 0.04);
        Assert.Equal(1, reduced.Normalized.Variances[1024..].Average() / (best / 9), 0.04);
        Assert.Equal(12, reduced.Spectrum.Scale[1, 0], 0.15);
    }

    [Fact]
    public void A_noisy_channel_counts_by_one_over_its_variance()
    {
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(512, 4, 128), Shape, (pulse, channel) => Pulsar.Noisy(Shape, pulse, channel, channel == 2 ? 5 : 1));
        Assert.Equal(1 / Math.Sqrt(512 * (3 + 1 / 25.0)), Reducer.Profile(observation, new RunContext()).Noise, 4e-4);
    }

    [Fact]
    public void Bad_samples_and_dead_channels_are_counted_and_poison_nothing()
    {
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(256, 4, 128, dispersionMeasure: 3), Shape, (pulse, channel) =>
        {
            double centre = 40 + 128 * Dispersion.Delay(3, 725 + 50 * channel, 800) / 0.01;
            float[] samples = channel == 3 ? new float[128] : Pulsar.Noisy(Pulsar.Gaussian(128, centre, 2.5, 4), pulse, channel);
            samples[7] = pulse == 9 || (pulse, channel) == (20, 0) ? float.NaN : (pulse, channel) == (30, 1) ? float.PositiveInfinity : samples[7];
            return samples;
        });
        PulseFeatureSet features = observation.Normalized().Measured();
        Assert.Equal([9], Enumerable.Range(0, 256).Where(pulse => features.Status[pulse] == PulseFitStatus.Flagged));
        Assert.Contains(features.Warnings, warning => warning.Contains("left out 261 profiles", StringComparison.Ordinal));
        PulseToa toa = observation.Timed();
        Assert.Equal(255, toa.PulseCount);
        Assert.InRange(toa.Offset / toa.Error, -4, 4);
    }

    [Fact]
    public void Added_noise_adds_in_quadrature_and_follows_its_seed()
    {
        PulseObservation quiet = new SimulationOptions { PulseCount = 256, ChannelCount = 4, BinCount = 128 }.Observe();
        PulseProfile Noisy(int seed) => Reducer.Profile(quiet with { Steps = new ObservationSteps { Noise = [new NoiseStep(2, seed)] } }, new RunContext());
        Assert.Equal(Math.Sqrt(5), Noisy(1).Noise / Reducer.Profile(quiet, new RunContext()).Noise, 0.08);
        Assert.Equal(Noisy(1).Intensity, Noisy(1).Intensity);
        Assert.NotEqual(Noisy(1).Intensity, Noisy(2).Intensity);
    }

    [Fact]
    public void A_stack_in_a_temporary_file_reads_like_one_in_memory()
    {
        float[] rows = [.. Enumerable.Range(0, 40).Select(i => (float)i)];
        using var store = new RowStore(10, 8, inMemory: false);
        store.Write(5, rows);
        Assert.Equal(rows[8..24], store.View(6, 2, new float[16]).ToArray());
    }

    [Fact]
    public void A_pass_stops_when_asked()
    {
        using var stop = new CancellationTokenSource();
        var context = new RunContext { Token = stop.Token, OnProgress = (activity, _) => { if (activity == "Reading pulses") { stop.Cancel(); } } };
        Assert.Throws<OperationCanceledException>(() => Reducer.Profile(new SimulationOptions { PulseCount = 100_000_000, ChannelCount = 2 }.Observe(), context));
    }
}
