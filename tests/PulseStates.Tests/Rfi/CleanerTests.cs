using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;
using PulseStates.Core.Rfi;

namespace PulseStates.Tests.Rfi;

/// <summary>Each cleaner on the kind of interference that it is for.</summary>
public sealed class CleanerTests
{
    private const int Pulses = 128, Channels = 64, Bins = 128;

    private static readonly double[] Shape = Pulsar.Gaussian(Bins, 64, 2);

    public static TheoryData<RfiMethod> Cleaners => [.. Enum.GetValues<RfiMethod>().Where(method => method != RfiMethod.None)];

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(RfiMethod.MeerGuard, "hum")]
    [InlineData(RfiMethod.MeerGuard, "noisy channel")]
    [InlineData(RfiMethod.Clfd, "hum")]
    [InlineData(RfiMethod.Clfd, "noisy channel")]
    [InlineData(RfiMethod.ZapMinMax, "spike")]
    [InlineData(RfiMethod.PazMedian, "carrier")]
    [InlineData(RfiMethod.RfiClean, "noisy channel")]
    [InlineData(RfiMethod.Broadband, "burst")]
    public void A_cleaner_flags_its_kind_and_little_else(RfiMethod method, string kind)
    {
        bool IsHit(int pulse, int channel) => kind switch
        {
            "noisy channel" or "carrier" => channel is 5 or 40,
            "burst" => pulse is 3 or 77,
            _ => (pulse * 7 + channel * 13) % 101 == 0,
        };
        RfiMask mask = Observe((pulse, channel, bin) => !IsHit(pulse, channel) ? 0 : kind switch
        {
            "hum" => 4 * Math.Sin(0.3 * bin + pulse),
            "noisy channel" => 4 * new SeededRandom(pulse, channel, bin).NextGaussian(),
            "spike" => bin == 10 ? 15 : 0,
            "carrier" => 2,
            _ => bin is > 20 and < 25 ? 2 : 0,
        }).Cleaned(new RfiOptions { Method = [method] }).Mask();
        Assert.All(Cells().Where(cell => IsHit(cell.Pulse, cell.Channel)), cell => Assert.Equal(method.ToString(), mask.FlaggedBy(cell.Pulse, cell.Channel)));
        Assert.InRange(Cells().Count(cell => !IsHit(cell.Pulse, cell.Channel) && mask.IsFlagged(cell.Pulse, cell.Channel)), 0, 0.01 * Pulses * Channels);
    }

    [Fact]
    public void RfiClean_takes_a_line_out_of_consecutive_pulses()
    {
        PulseObservation dirty = Observe((pulse, channel, bin) => channel == 9 ? 0.4 * Math.Sin(2 * Math.PI * 701 * (pulse * Bins + bin) / (Pulses * Bins)) : 0);
        double Line(PulseObservation observation) => 2 * Samples(observation, 9).Select((value, i) => (value - 50) * Math.Sin(2 * Math.PI * 701 * i / (Pulses * Bins))).Average();
        Assert.Equal(0.4, Line(dirty), 0.04);
        Assert.Equal(0, Line(dirty.Cleaned(new RfiOptions { Method = [RfiMethod.RfiClean], RfiCleanChannelThreshold = 100 })), 0.04);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RfiClean_leaves_no_row_quieter_than_its_noise(bool includeOnPulse)
    {
        // Some sub-integrations have a raised baseline, and one a burst over a third of the turn.
        PulseObservation observation = Observe((pulse, _, bin) => pulse % 10 == 0 || (pulse == 5 && bin < 40) ? 30 : 0, ArraySource.Describe(Pulses, Channels, Bins) with { RowDuration = 10 });
        IPulseStack stack = observation.Cleaned(new RfiOptions { Method = [RfiMethod.RfiClean], IncludeOnPulse = includeOnPulse }).Measured().Reduced.Plain;
        Assert.All(Enumerable.Range(0, Pulses).Where(pulse => stack.Weights[pulse] > 0), pulse => Assert.True(stack.Variances[pulse] > 0.4 / Channels));
        Assert.InRange(stack.Weights.Count(weight => weight > 0), 110, Pulses);
    }

    [Fact]
    public void RfiClean_says_when_rows_are_not_consecutive()
    {
        var context = new RunContext();
        Observe((_, _, _) => 0, ArraySource.Describe(Pulses, Channels, Bins) with { RowDuration = 10 }).Cleaned(new RfiOptions { Method = [RfiMethod.RfiClean] }).Mask(context);
        Assert.Contains("not consecutive", Assert.Single(context.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void PazMow_replaces_a_spike_and_follows_its_seed()
    {
        PulseObservation dirty = Observe((pulse, _, bin) => (pulse, bin) == (50, 10) ? 30 : 0);
        float[] Mown(int seed) => Samples(dirty.Cleaned(new RfiOptions { Method = [RfiMethod.PazMow], Seed = seed }), 3);
        Assert.InRange(Mown(1)[50 * Bins + 10], 45, 55);
        Assert.Equal(Mown(1), Mown(1));
        Assert.NotEqual(Mown(1), Mown(2));
    }

    [Theory]
    [MemberData(nameof(Cleaners))]
    public void A_giant_pulse_at_low_dispersion_comes_through_whole(RfiMethod method)
    {
        PulseObservation observation = Observe((pulse, _, bin) => pulse == 60 ? 200 * Math.Exp(-0.5 * Math.Pow((bin - 63) / 0.7, 2)) : 0);
        PulseFeatureSet features = observation.Cleaned(new RfiOptions { Method = [method] }).Measured();
        Assert.Equal(201, features.Amplitude[60], 1.5);
        Assert.InRange(Enumerable.Range(0, Channels).Count(channel => features.Reduced.Mask.IsFlagged(60, channel)), 0, 2);
    }

    [Theory]
    [InlineData(RfiMethod.MeerGuard)]
    [InlineData(RfiMethod.Clfd)]
    [InlineData(RfiMethod.PazMow)]
    [InlineData(RfiMethod.RfiClean)]
    public void The_original_behavior_cuts_that_pulse(RfiMethod method)
    {
        PulseObservation observation = Observe((pulse, _, bin) => pulse == 60 ? 200 * Math.Exp(-0.5 * Math.Pow((bin - 63) / 0.7, 2)) : 0);
        Assert.False(observation.Cleaned(new RfiOptions { Method = [method], IncludeOnPulse = true }).Measured().Amplitude[60] > 150);
    }

    [Fact]
    public void Broadband_flags_a_burst_on_a_dispersed_pulse_but_not_a_bright_pulse()
    {
        ObservationHeader header = ArraySource.Describe(Pulses, Channels, Bins, dispersionMeasure: 0.3);
        PulseObservation observation = Pulsar.Observe(header, Shape, (pulse, channel) => Pulsar.Noisy(
            [.. Pulsar.Gaussian(Bins, 64 + Bins * Dispersion.Delay(0.3, header.Frequencies[channel], 800) / 0.01, 2, pulse == 20 ? 80 : 1)
                .Zip(Pulsar.Gaussian(Bins, 64, 1.5, pulse == 90 ? 8 : 0), (a, b) => a + b)],
            pulse,
            channel));
        RfiMask mask = observation.Cleaned(new RfiOptions { Method = [RfiMethod.Broadband] }).Mask();
        Assert.True(mask.IsFlagged(90, 0));
        Assert.Equal(1.0 / Pulses, mask.Fraction);
    }

    [Theory]
    [MemberData(nameof(Cleaners))]
    public void Zeroed_channels_do_not_change_the_flags_of_the_rest(RfiMethod method)
    {
        // 60 % of the channels have weight 0, the first among them; the other file lacks them altogether.
        int[] live = [.. Enumerable.Range(0, 80).Where(channel => channel % 5 >= 3)];
        float[] Profile(int pulse, int channel) => Pulsar.Noisy(Shape, pulse, channel, (pulse + channel) % 53 == 0 || channel == 43 ? 5 : 1);
        ObservationHeader header = ArraySource.Describe(Pulses, 80, Bins);
        var options = new RfiOptions { Method = [method] };
        RfiMask zeroed = Pulsar.Observe(header, Shape, (pulse, channel) => live.Contains(channel) ? Profile(pulse, channel) : new float[Bins], (_, channel) => live.Contains(channel) ? 1 : 0)
            .Cleaned(options).Mask();
        RfiMask without = Pulsar.Observe(header with { Frequencies = [.. live.Select(channel => header.Frequencies[channel])] }, Shape, (pulse, i) => Profile(pulse, live[i]))
            .Cleaned(options).Mask();
        Assert.All(Enumerable.Range(0, Pulses), pulse => Assert.Equal(live.Select((_, i) => without.IsFlagged(pulse, i)), live.Select(channel => zeroed.IsFlagged(pulse, channel))));
    }

    [Theory]
    [MemberData(nameof(Cleaners))]
    public void The_mask_holds_the_users_flags_and_is_the_one_that_is_applied(RfiMethod method)
    {
        PulseObservation observation = Observe((pulse, channel, bin) => channel == 30 ? 5 * Math.Sin(bin * (pulse + 1)) + 3 : 0).Cleaned(new RfiOptions
        {
            Method = [method],
            Channel = [0, 7],
            FrequencyRange = [898, 899],
            Script = cell => (cell.Pulse, cell.Channel) == (4, 11),
        });
        RfiMask mask = observation.Mask();
        Assert.Equal(["Channel", "Channel", "FrequencyRange", "ScriptBlock"], new[] { 0, 7, 63, 11 }.Select(channel => mask.FlaggedBy(4, channel)));
        PulseBlock block = Read(observation);
        Assert.All(Cells(), cell => Assert.Equal(mask.IsFlagged(cell.Pulse, cell.Channel), block.Weights[block.Cell(cell.Pulse, cell.Channel)] == 0));
    }

    [Theory]
    [InlineData(RfiMethod.MeerGuard)]
    [InlineData(RfiMethod.Clfd)]
    [InlineData(RfiMethod.ZapMinMax)]
    [InlineData(RfiMethod.PazMedian)]
    [InlineData(RfiMethod.RfiClean)]
    [InlineData(RfiMethod.Broadband)]
    public void A_cleaner_with_too_little_to_compare_warns(RfiMethod method)
    {
        var context = new RunContext();
        RfiMask mask = Observe((_, _, bin) => 20 * Shape[bin], ArraySource.Describe(2, 2, Bins)).Cleaned(new RfiOptions { Method = [method] }).Mask(context);
        Assert.Equal(0, mask.Fraction);
        Assert.Contains(context.Warnings, warning => warning.Contains(method.ToString(), StringComparison.Ordinal));
    }

    private static IEnumerable<(int Pulse, int Channel)> Cells() => Enumerable.Range(0, Pulses * Channels).Select(cell => Math.DivRem(cell, Channels));

    private static PulseObservation Observe(Func<int, int, int, double> interference, ObservationHeader header = null) => Pulsar.Observe(
        header ?? ArraySource.Describe(Pulses, Channels, Bins),
        Shape,
        (pulse, channel) => Pulsar.Noisy([.. Shape.Select((value, bin) => value + interference(pulse, channel, bin))], pulse, channel));

    private static PulseBlock Read(PulseObservation observation)
    {
        var block = new PulseBlock(Pulses, Channels, Bins);
        using IPulseReader reader = PreparedSource.Of(observation, new RunContext()).Open();
        block.Load(reader, 0, Pulses);
        return block;
    }

    private static float[] Samples(PulseObservation observation, int channel) => Read(observation).Series(channel).ToArray();
}
