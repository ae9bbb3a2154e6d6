using System.Globalization;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Timing;

public sealed class ConventionalTimingTests
{
    [SkippableFact]
    public void Arrival_times_match_pat()
    {
        string[][] rows = [.. File.ReadLines(SharedData.Expected("pat-toas.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.NotEmpty(rows);
        foreach (var archive in rows.GroupBy(row => (row[0], row[1])))
        {
            PulseToa[] toas = [.. Stages.Open(SharedData.Data(archive.Key.Item1), SharedData.Data(archive.Key.Item2)).Pieces(channels: 1).Select(piece => piece.Timed())];
            Assert.All(archive.Select(row => Array.ConvertAll(row[2..], field => decimal.Parse(field, CultureInfo.InvariantCulture))), row =>
            {
                PulseToa toa = toas.Single(toa => Math.Abs(toa.Frequency - (double)row[1]) < 1e-5);
                Assert.InRange(1e6 * Circular.Nearest((double)((toa.Mjd.Value - row[2]) * 86400), (double)row[0]) / (double)row[3], -0.1, 0.1);
                Assert.Equal(ToaErrorKind.Formal, toa.ErrorKind);
            });
        }
    }

    [SkippableFact]
    public void The_error_of_J2145_includes_its_jitter()
    {
        PulseToa toa = Stages.J2145().Timed();
        Assert.Equal(0.21, toa.Error, 0.2 * 0.21);
        Assert.InRange(toa.FormalError, 0.050, 0.066);
        Assert.Equal(toa.Error, double.Hypot(toa.FormalError, toa.JitterError.Value), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(37.5)]
    [InlineData(-7990)]
    public void A_known_shift_of_any_size_gives_its_arrival_time(double shift)
    {
        var options = new SimulationOptions { PulseCount = 301, ChannelCount = 8, Emission = SimulatedEmission.Steady, SignalToNoise = 300, Shift = shift, ScintillationIndex = 0 };
        PulseToa toa = options.Observe().Timed();
        Assert.InRange((toa.Offset - shift) / toa.Error, -4, 4);
        Assert.Equal(150 * options.Period + 1e-6 * toa.Offset, (double)((toa.Mjd.Value - options.StartMjd) * 86400), 1e-9);
        Assert.Equal(820, toa.Frequency);
    }

    [Theory]
    [InlineData("two peaks", 12)]
    [InlineData("two peaks", 1e6)]
    [InlineData("one bin", 15)]
    [InlineData("one bin", 1e4)]
    public void Template_fits_scatter_by_their_error_at_every_phase(string kind, double strength)
    {
        const int Bins = 128;
        double[] template = kind == "one bin"
            ? [.. Enumerable.Range(0, Bins).Select(bin => bin == 9 ? 1.0 : 0)]
            : [.. Pulsar.Gaussian(Bins, 20, 2).Zip(Pulsar.Gaussian(Bins, 60, 3, 0.6), (a, b) => a + b)];
        double noise = TemplateFit.Of(template, template).Norm / strength;
        var random = new SeededRandom(3);
        double[] misses = [.. Enumerable.Range(0, 600).Select(i =>
        {
            double shift = Bins * random.NextDouble();
            TemplateFit fit = TemplateFit.Of([.. Fourier.Delay(template, shift).Select(value => value + noise * random.NextGaussian())], template);
            return Circular.Nearest(fit.Shift - shift, Bins) / fit.ShiftError(noise);
        })];
        Assert.InRange(misses.Rms(), 0.9, 1.12);
    }

    [Fact]
    public void A_profile_of_noise_gives_a_warning_and_an_error_of_much_of_a_turn()
    {
        PulseToa toa = Pulsar.Observe(ArraySource.Describe(50, 1, 128), Pulsar.Gaussian(128, 64, 3), (pulse, _) => Pulsar.Noisy(new double[128], pulse, 0)).Timed();
        Assert.Contains(toa.Warnings, warning => warning.Contains("noise peak", StringComparison.Ordinal));
        Assert.InRange(toa.Error, 1e4 / 20, 1e4 / 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_faint_pulse_seldom_misses_by_many_errors(double strength)
    {
        double[] template = Pulsar.Gaussian(128, 64, 2);
        double noise = TemplateFit.Of(template, template).Norm / strength;
        int wild = Enumerable.Range(0, 300).Count(seed =>
            Pulsar.Observe(ArraySource.Describe(1, 1, 128), template, (_, _) => Pulsar.Noisy(template, 0, 0, noise, seed)).Timed() is var toa && Math.Abs(toa.Offset) > 5 * toa.Error);
        Assert.InRange(wild, 0, 0.04 * 300);
    }

    [Fact]
    public void A_strong_ripple_with_no_pulse_gives_a_warning()
    {
        double[] ripple = [.. Enumerable.Range(0, 128).Select(bin => double.SinPi(bin * 6 / 128.0) + double.CosPi(bin * 14 / 128.0))];
        PulseToa toa = Pulsar.Observe(ArraySource.Describe(500, 1, 128), Pulsar.Gaussian(128, 64, 3), (pulse, _) => Pulsar.Noisy(ripple, pulse, 0)).Timed();
        Assert.Contains(toa.Warnings, warning => warning.Contains("that of interference", StringComparison.Ordinal));
    }

    [Fact]
    public void Pieces_share_the_arrival_time_of_their_whole()
    {
        PulseObservation whole = new SimulationOptions { PulseCount = 250, ChannelCount = 4, Emission = SimulatedEmission.Steady, SignalToNoise = 50, Shift = 900 }.Observe();
        PulseToa[] toas = [.. whole.Pieces(100, 2).Select(piece => piece.Timed())];
        Assert.Equal([100, 100, 100, 100, 50, 50], toas.Select(toa => toa.PulseCount));
        Assert.All(toas, toa => Assert.InRange(
            Circular.Nearest((double)((toa.Mjd.Value - 60000.5m) * 86400) - 900e-6 - Dispersion.Delay(9, toa.Frequency, 820), 0.016) * 1e6 / toa.Error, -4, 4));
    }
}
