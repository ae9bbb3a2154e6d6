using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;

namespace PulseStates.Tests.Reduction;

/// <summary>Each channel is written from the closed form of its stream, so every rotation's energy and phase are known.</summary>
public sealed class StreamedRowTests
{
    private const int Bins = 64, Channels = 12;
    private const double Period = 0.01, Width = 1.6;

    [Theory]
    [InlineData(0.3, 62.5, 300)]
    [InlineData(1.7, 32, 300)]
    [InlineData(1.7, 1.2, 129)]
    [InlineData(9.4, 20, 400)]
    [InlineData(310.2, 45, 700)]
    public void Each_pulse_is_one_rotation_and_those_that_an_end_cuts_have_no_features(double sweep, double centre, int rows)
    {
        PulseFeatureSet features = Observe(sweep, centre, rows).Measured();
        int[] whole = Live(features);
        Assert.All(whole, pulse => Assert.Equal(Energy(pulse), features.Energy[pulse], 0.4));
        Assert.InRange(rows - whole.Length, Math.Floor(sweep), sweep + 2);
        Assert.Equal(whole.Length - 1, whole[^1] - whole[0]);
    }

    [Fact]
    public void Rotations_across_a_gap_are_left_out()
    {
        static int Turn(int row) => row < 128 ? row : row < 200 ? row + 1 : row + 40;
        PulseFeatureSet features = Observe(3.3, 20, 300, turnOf: Turn).Measured();
        int[] whole = Live(features);
        Assert.All(whole, pulse => Assert.Equal(Energy(Turn(pulse)), features.Energy[pulse], 0.4));
        Assert.InRange(300 - whole.Length, 9, 15);
    }

    [Fact]
    public void Rows_that_were_dedispersed_within_themselves_are_gathered_too()
    {
        PulseFeatureSet features = Observe(2.6, 50, 200, dedispersed: true).Measured();
        Assert.All(Live(features), pulse => Assert.Equal(Energy(pulse), features.Energy[pulse], 0.4));
        Assert.InRange(features.FlaggedCount, 2, 4);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(50, null)]
    [InlineData(70, 5)]
    [InlineData(null, 1)]
    public void Pieces_take_their_rotations_from_the_rows_about_them(int? pulses, int? channels)
    {
        PulseObservation whole = Observe(4.2, 30, 150).Cleaned(new() { Method = [RfiMethod.Broadband] });
        int[] complete = Live(whole.Measured());
        foreach (PulseObservation piece in whole.Pieces(pulses, channels).Where((_, index) => pulses > 1 || index % 21 == 6))
        {
            int first = piece.FirstPulseInRoot;
            PulseFeatureSet features = piece.Cleaned(new() { Method = [RfiMethod.Broadband] }).Measured();
            Assert.All(Live(features), pulse => Assert.Equal(Energy(first + pulse), features.Energy[pulse], 1.2));
            Assert.Empty(complete.Where(pulse => pulse >= first && pulse < first + piece.PulseCount).Except(Live(features).Select(pulse => first + pulse)));
        }
    }

    [Fact]
    public void Flags_stay_in_the_rows_of_the_file()
    {
        PulseObservation observation = Observe(1.7, 32, 256, burstRow: 127).Cleaned(new() { Method = [RfiMethod.Broadband] });
        PulseFeatureSet features = observation.Measured();
        Assert.All(Enumerable.Range(0, Channels), channel => Assert.True(features.Reduced.Mask.IsFlagged(127, channel)));
        Assert.Equal(1 / 256.0, features.Reduced.Mask.Fraction, 1e-9);
        Assert.All(Live(features), pulse => Assert.Equal(Energy(pulse), features.Energy[pulse], 1.2));
    }

    [Fact]
    public void The_arrival_time_is_unbiased_even_where_no_rotation_is_whole()
    {
        double expected = 0.3 * 1e6 * Period / Bins;
        Assert.Equal(expected, Observe(5.1, 32.3, 256).Timed().Offset, 0.1);

        PulseObservation tooShort = Observe(40, 32.3, 30);
        PulseToa toa = tooShort.Timed();
        Assert.Equal(expected, toa.Offset, 1.0);
        Assert.Contains(toa.Warnings, warning => warning.Contains("blend", StringComparison.Ordinal));
        Assert.Equal("NoUsableData", Assert.Throws<PulseStatesException>(tooShort.Measured).ErrorId);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.7)]
    [InlineData(25)]
    public void The_pulses_tell_the_layout_and_contradict_a_wrong_one(double sweep)
    {
        foreach (RowLayout truth in new[] { RowLayout.Streamed, RowLayout.Aligned })
        {
            RowLayout wrong = truth == RowLayout.Streamed ? RowLayout.Aligned : RowLayout.Streamed;
            (RowLayout, int) Decide(RowLayout history, RowLayout asked)
            {
                PulseObservation observation = Observe(sweep, 5, 200, truth: truth, history: history, noise: 1);
                PulseObservation decided = RowLayouts.Decide(observation, asked, new RunContext());
                return (decided.RowLayout, decided.Warnings.Count);
            }

            Assert.Equal((truth, 0), Decide(RowLayout.Auto, RowLayout.Auto));
            Assert.Equal((truth, 0), Decide(wrong, truth));
            Assert.Equal((truth, 1), Decide(wrong, RowLayout.Auto));
            Assert.Equal((wrong, 1), Decide(truth, wrong));
        }
    }

    [Theory]
    [InlineData(RowLayout.Auto, RowLayout.Streamed)]
    [InlineData(RowLayout.Aligned, RowLayout.Aligned)]
    public void Where_the_pulses_are_too_faint_the_history_decides_or_else_the_default_of_dspsr(RowLayout history, RowLayout expected)
    {
        PulseObservation decided = RowLayouts.Decide(Observe(1.7, 32, 200, history: history, noise: 100), RowLayout.Auto, new RunContext());
        Assert.Equal(expected, decided.RowLayout);
        Assert.Empty(decided.Warnings);
    }

    [Fact]
    public void Rows_that_do_not_follow_each_other_are_read_as_they_are_with_a_warning()
    {
        PulseObservation decided = RowLayouts.Decide(Observe(1.7, 32, 100, turnOf: row => 7 * row), RowLayout.Auto, new RunContext());
        Assert.Equal(RowLayout.Aligned, decided.RowLayout);
        Assert.Single(decided.Warnings);
    }

    private static double Height(int rotation) => 1 + 4 * new SeededRandom(3, rotation, 0).NextDouble();

    private static double Energy(int rotation) => Height(rotation) * Width * Math.Sqrt(2 * Math.PI);

    private static int[] Live(PulseFeatureSet features) =>
        [.. Enumerable.Range(0, features.PulseCount).Where(pulse => features.Status[pulse] != PulseFitStatus.Flagged)];

    private static PulseObservation Observe(
        double sweep,
        double centre,
        int rows,
        Func<int, int> turnOf = null,
        bool dedispersed = false,
        int burstRow = -1,
        RowLayout truth = RowLayout.Streamed,
        RowLayout history = RowLayout.Streamed,
        double noise = 0.03)
    {
        turnOf ??= row => row;
        ObservationHeader header = ArraySource.Describe(rows, Channels, Bins);
        double measure = sweep * Period / Dispersion.Delay(1, header.Frequencies[0], header.Frequencies[^1]);
        header = header with { DispersionMeasure = measure, RowLayout = history, IsDedispersed = dedispersed };
        float[] Cell(int row, int channel)
        {
            double delay = Dispersion.Delay(measure, header.Frequencies[channel], 800) / Period * Bins;
            var signal = new double[Bins];
            for (int bin = 0; bin < Bins; bin++)
            {
                double stored = dedispersed ? bin + delay - Bins * Math.Floor((bin + delay) / Bins) : bin;
                double emitted = turnOf(row) * Bins + stored - delay - centre;
                int rotation = truth == RowLayout.Streamed ? (int)Math.Round(emitted / Bins) : turnOf(row);
                signal[bin] = Height(rotation) * Math.Exp(-0.5 * Math.Pow(Circular.Nearest(emitted, Bins) / Width, 2));
                signal[bin] += (row == burstRow && bin is >= 10 and < 14 ? 30 : 0) + (7 * row + channel) % 5;
            }

            return Pulsar.Noisy(signal, row, channel, noise);
        }

        var source = new Retimed(new ArraySource(header, Cell), turnOf);
        return new PulseObservation(source) { GivenTemplate = new TemplateSource("truth", Pulsar.Gaussian(Bins, 32, Width)) };
    }

    private sealed class Retimed(ArraySource source, Func<int, int> turnOf) : IPulseSource, IPulseReader
    {
        public ObservationHeader Header => source.Header;

        public IPulseReader Open() => this;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            Assert.InRange(firstPulse, 0, Header.PulseCount - count);
            source.Read(firstPulse, count, block, firstRow);
            for (int i = 0; i < count; i++)
            {
                block.Timing[firstRow + i] = new RowTiming(Header.Start.Value + turnOf(firstPulse + i) * Period, Period, Period);
            }
        }

        public void Dispose()
        {
        }
    }
}
