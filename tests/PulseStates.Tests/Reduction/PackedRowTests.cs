using PulseStates.Core.Formats;
using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;
using PulseStates.Tests.Formats;

namespace PulseStates.Tests.Reduction;

/// <summary>A pass leaves 16-bit rows packed. It must give what it gives for a file of the same samples as floats.</summary>
[Trait("Category", "Kernel")]
public sealed class PackedRowTests : ReadingTests
{
    private const int RowCount = 150;

    /// <summary>Rows of 16 kB or more are read straight to their place, and shorter ones are copied.</summary>
    [Theory]
    [InlineData(1, 64, RowLayout.Aligned)]
    [InlineData(24, 20, RowLayout.Streamed)]
    [InlineData(24, 75, RowLayout.Aligned)]
    [InlineData(33, 256, RowLayout.Streamed)]
    public void Packed_rows_give_the_pulses_and_flags_of_floats(int channels, int bins, RowLayout layout) =>
        AssertSame(type => Observe(layout, Archive(type, channels, bins)).Cleaned().Normalized());

    [Theory]
    [InlineData(RfiMethod.PazMow, false)]
    [InlineData(RfiMethod.RfiClean, false)]
    [InlineData(RfiMethod.Clfd, false)]
    [InlineData(RfiMethod.MeerGuard, true)]
    [InlineData(RfiMethod.ZapMinMax, true)]
    public void Cleaners_that_read_or_change_samples_find_them(RfiMethod method, bool onPulse) => AssertSame(type =>
        Observe(RowLayout.Streamed, Archive(type, 24, 64)).Cleaned(new() { Method = [method], IncludeOnPulse = onPulse }));

    [Theory]
    [InlineData('I', 'E')]
    [InlineData('E', 'I')]
    public void A_window_may_hold_files_of_both_kinds(char first, char second) => AssertSame(type => Observe(
        RowLayout.Streamed,
        Archive(type == 'I' ? first : type, 33, 256, rows: 50),
        Archive(type == 'I' ? second : type, 33, 256, rows: 50, first: 50),
        Archive(type == 'I' ? first : type, 33, 256, rows: 50, first: 100)));

    [Fact]
    public void Rows_may_be_corrected_as_they_are_read() => AssertSame(type =>
    {
        FoldArchive file = Archive(type, 33, 256);
        file.Subint.Columns["AUX_DM"] = ('D', row => row is > 20 and < 40 ? 0.1 : 0);
        return Observe(RowLayout.Aligned, file);
    });

    [Fact]
    public void Cells_with_no_data_are_flagged_and_leave_the_rows_packed()
    {
        PulseObservation observation = Observe(RowLayout.Aligned, Archive('I', 24, 64)).Cleaned();
        PulseWindows windows = PulseSurvey.Locate(observation, Context).Windows;
        using var loader = new WindowLoader(observation, windows, Alignment.Of(observation, Context), 1, Context);
        loader.Load(new RowRange(0, 128));
        PulseBlock block = loader.Window.Block;
        Assert.Equal(128, block.Packed.Count);
        Assert.Equal(CellFlag.Invalid, block.Flags[block.Cell(17, 0)]);
        Assert.Equal(CellFlag.Invalid, block.Flags[block.Cell(40, 5)]);
    }

    private static void AssertSame(Func<char, PulseObservation> observe)
    {
        ReducedObservation packed = observe('I').Measured().Reduced, floats = observe('E').Measured().Reduced;
        PulseObservation shape = floats.Observation;
        Assert.All(Enumerable.Range(0, RowCount * shape.ChannelCount), cell => Assert.Equal(
            floats.Mask.IsFlagged(cell / shape.ChannelCount, cell % shape.ChannelCount),
            packed.Mask.IsFlagged(cell / shape.ChannelCount, cell % shape.ChannelCount)));
        float[] expected = new float[RowCount * shape.BinCount], actual = new float[expected.Length];
        floats.Normalized.Read(0, expected);
        packed.Normalized.Read(0, actual);
        float peak = expected.Max();
        Assert.True(peak > 0);
        Assert.All(Enumerable.Range(0, expected.Length), i => Assert.Equal(expected[i], actual[i], 1e-5 * peak));
    }

    /// <summary>A dispersed pulse in noise, with a noisy cell, a constant one and one whose scale is not a number.</summary>
    private static FoldArchive Archive(char type, int channels, int bins, int rows = RowCount, int first = 0)
    {
        const double Measure = 300;
        static double Step(int row, int channel) => (row, channel) == (17, 0) ? double.NaN : (1 + (row + channel) % 4) / 64.0;
        double Sample(int row, int _, int channel, int bin)
        {
            double late = (Delay(Measure, 1400 + 10 * channel) - Delay(Measure, 1400)) / FoldArchive.Period;
            var random = new SeededRandom(row, channel, bin);
            double noise = random.NextGaussian() * ((row, channel) == (90, 3) ? 80 : 10);
            double value = 60 * Pulse((double)bin / bins - late - 0.3, 0.04) + noise;
            return (row, channel) is (40, 5) or (17, 0) ? 7 : Math.Round(value / Step(row, channel));
        }

        var file = new FoldArchive(rows, channels, bins, first: first, value: Sample);
        file.Subint.Keys["DM"] = Measure;

        // The samples come last, as the standard has them.
        var samples = file.Subint.Columns["DATA"].Cell;
        file.Subint.Columns.Remove("DATA");
        file.Subint.Columns["DAT_SCL"] = ('E', row => FoldArchive.Values(channels, channel => Step(first + row, channel)));
        file.Subint.Columns["DAT_OFFS"] = ('E', row => FoldArchive.Values(channels, channel => 100 + (first + row) % 3 + channel));
        file.Subint.Columns["DATA"] = (type, samples);
        return file;
    }

    private PulseObservation Observe(RowLayout layout, params FoldArchive[] files)
    {
        string[] paths = [.. files.Select(file => Save(file.Bytes, $"{Guid.NewGuid():N}.ar"))];
        PulseObservation observation = Assert.Single(Import(new ImportOptions(), paths).Observations);
        ObservationHeader header = observation.Header with { RowLayout = layout };
        var template = new TemplateSource("truth", Pulsar.Gaussian(header.BinCount, header.BinCount / 2, 0.04 * header.BinCount));
        return observation with { Pulses = new SliceSource(observation.Pulses, header, 0, 0), GivenTemplate = template };
    }
}
