using PulseStates.Core.Numerics;
using PulseStates.Core.Rfi;

namespace PulseStates.Tests.Rfi;

/// <summary>Pulses far above the noise whose scattering tails fill the off-pulse window.</summary>
public sealed class BrightPulseTests
{
    private const int Bins = 128;

    [Theory]
    [InlineData(256, 1, 500, 25, true, null)]
    [InlineData(256, 1, 5000, 10, false, null)]
    [InlineData(256, 1, 100, 50, true, null)]
    [InlineData(128, 32, 300, 12, true, null)]
    [InlineData(128, 32, 30, 25, false, null)]
    [InlineData(128, 32, 4, 12, false, null)]
    [InlineData(8, 64, 3000, 20, true, null)]
    [InlineData(128, 32, 300, 20, true, RfiMethod.Clfd)]
    [InlineData(128, 32, 300, 20, true, RfiMethod.ZapMinMax)]
    [InlineData(256, 1, 500, 25, true, RfiMethod.RfiClean)]
    [InlineData(128, 8, 3000, 20, true, RfiMethod.RfiClean)]
    public void Cleaning_moves_the_arrival_time_by_less_than_half_its_error(
        int pulses, int channels, double height, double tail, bool templateHasTail, RfiMethod? method)
    {
        PulseObservation observation = Observe(pulses, channels, height, tail, templateHasTail);
        PulseToa plain = observation.Timed();
        PulseToa cleaned = observation.Cleaned(new RfiOptions { Method = method is { } named ? [named] : null }).Timed();
        Assert.InRange(cleaned.FlaggedFraction, 0, 0.01);
        Assert.InRange((cleaned.Offset - plain.Offset) / plain.Error, -0.5, 0.5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_bright_pulsar_that_is_mostly_off_is_found_and_kept(bool hasTemplate)
    {
        double[] shape = Scattered(30, 8);
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(128, 8, Bins), shape, (pulse, channel) =>
            Pulsar.Noisy(Array.ConvertAll(shape, value => pulse % 5 == 0 ? 3000 * value : 0), pulse, channel));
        observation = hasTemplate ? observation : observation with { GivenTemplate = null };
        PulseToa plain = observation.Timed(), cleaned = observation.Cleaned().Timed();
        Assert.DoesNotContain(cleaned.Warnings, warning => warning.Contains("no pulse shows", StringComparison.Ordinal));
        Assert.InRange(cleaned.FlaggedFraction, 0, 0.01);
        Assert.InRange((cleaned.Offset - plain.Offset) / plain.Error, -0.5, 0.5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(32)]
    public void Interference_among_such_pulses_is_still_found(int channels)
    {
        static bool IsHit(int pulse, int channel) => (pulse * 7 + channel * 13) % 41 == 0;
        RfiMask mask = Observe(128, channels, 300, 20, true, (pulse, channel, bin) => IsHit(pulse, channel) ? 40 * Math.Sin(0.5 * bin + pulse) : 0).Cleaned().Mask();
        var hits = Enumerable.Range(0, 128 * channels).Select(cell => Math.DivRem(cell, channels)).Where(cell => IsHit(cell.Quotient, cell.Remainder)).ToArray();
        Assert.InRange(hits.Count(cell => mask.IsFlagged(cell.Quotient, cell.Remainder)), 0.9 * hits.Length, hits.Length);
    }

    [Fact]
    public void A_default_cleaner_that_cannot_apply_says_so_only_verbosely()
    {
        var said = new List<string>();
        var context = new RunContext { OnVerbose = said.Add };
        Observe(2, 2, 200, 3, true).Cleaned().Mask(context);
        Assert.Empty(context.Warnings);
        Assert.Equal(3, said.Count(message => message.Contains("flagged nothing", StringComparison.Ordinal)));
    }

    /// <summary>A Gaussian convolved with an exponential, round the turn, with a peak of about 1.</summary>
    private static double[] Scattered(double centre, double tail) =>
        Fourier.Filter(Pulsar.Gaussian(Bins, centre, 1.5), frequency => tail / 3.76 / new System.Numerics.Complex(1, frequency * tail));

    /// <summary>Log-normal pulses, the brighter ones earlier, through scintles, with a tail that goes as frequency⁻⁴.</summary>
    private static PulseObservation Observe(
        int pulses, int channels, double height, double tail, bool templateHasTail, Func<int, int, int, double> interference = null)
    {
        ObservationHeader header = ArraySource.Describe(pulses, channels, Bins);
        return Pulsar.Observe(header, Scattered(30, templateHasTail ? tail : tail / 5), (pulse, channel) =>
        {
            var random = new SeededRandom(5, pulse, 0);
            double brightness = random.NextGaussian(), centre = 30 + 0.3 * random.NextGaussian() - 0.7 * brightness;
            double flux = height * Math.Exp(0.8 * brightness + 0.7 * Math.Sin(0.9 * channel));
            double[] shape = Scattered(centre, tail * Math.Pow(header.Frequencies[channel] / 800, -4));
            return Pulsar.Noisy([.. shape.Select((value, bin) => flux * value + (interference?.Invoke(pulse, channel, bin) ?? 0))], pulse, channel);
        });
    }
}
