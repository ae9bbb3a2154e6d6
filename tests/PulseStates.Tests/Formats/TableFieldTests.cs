using PulseStates.Core.Formats;

namespace PulseStates.Tests.Formats;

/// <summary>Tables as people keep them: either way round, with remarks, and with columns left empty.</summary>
public class TableFieldTests : ReadingTests
{
    private static readonly string[] Lines = Stacks.Table(14, 16, ",").Split('\n')[..^1];

    [Theory]
    [InlineData(",", "{0},good", "{0},RFI at 1420 MHz")]
    [InlineData(",", "{0},", "{0},\"bright; wide, too\"")]
    [InlineData(",", "{0},None", "{0},odd")]
    [InlineData(",", "{0}", "{0},odd, and late")]
    [InlineData(" ", "{0} good", "{0} burst; see log 2")]
    [InlineData(" ", "first night {0}", "later {0}")]
    [InlineData("\t", "ok\t{0}", "not ok\t{0}")]
    [InlineData(";", "a.ar;{0};ok", "b.ar;{0};")]
    public void Remarks_are_not_bins(string separator, string usual, string other)
    {
        string text = Stacks.Join(14, "\n", row => (row % 5 == 3 ? other : usual).Replace("{0}", Lines[row].Replace(",", separator)));
        AssertRows(Read(Save(text)), (14, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
        AssertWarned("remarks");
    }

    [Theory]
    [InlineData("bin{0}", "", ",")]
    [InlineData("bin{0}", "", "")]
    [InlineData("bin{0}", "# ", ",")]
    [InlineData("{0}", "", ",")]
    public void A_named_bin_that_is_empty_does_not_vanish(string name, string start, string end)
    {
        string heading = start + Stacks.Join(17, ",", bin => name.Replace("{0}", bin.ToString(System.Globalization.CultureInfo.InvariantCulture)));
        AssertRefused(Save(heading + "\n" + Stacks.Join(14, "\n", row => Lines[row] + end)), "CorruptFile", "last column");
    }

    [Theory]
    [InlineData("0 1 10 11 12 13 14 15 2 3 4 5 6 7 8 9", "out of order")]
    [InlineData("0 1 2 3 4 6 7 8 9 10 11 12 13 14 15 16", "between 'bin4' and 'bin6'")]
    public void Bins_beside_another_column_must_be_in_order_and_whole(string bins, string fault)
    {
        string heading = "pulse,bin" + bins.Replace(" ", ",bin");
        AssertRefused(Save(heading + "\n" + Stacks.Join(14, "\n", row => $"{row},{Lines[row]}")), "CorruptFile", fault);
    }

    [Fact]
    public void An_empty_first_bin_does_not_vanish()
    {
        string text = Stacks.Join(17, ",", bin => $"bin{bin}") + "\n" + Stacks.Join(14, "\n", row => "," + Lines[row]);
        AssertRefused(Save(text), "CorruptFile", "'bin0'");
    }

    [Theory]
    [InlineData("{0},snr", "{0},12.5", "'snr'")]
    [InlineData("mjd,peak flux,{0},Total", "58000,3.5,{0},7", "'peak flux'")]
    public void Named_numbers_beside_the_bins_are_not_bins(string heading, string line, string named)
    {
        string names = heading.Replace("{0}", Stacks.Join(16, ",", bin => $"bin{bin}"));
        string text = names + "\n" + Stacks.Join(14, "\n", row => line.Replace("{0}", Lines[row]));
        AssertRows(Read(Save(text)), (14, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
        AssertWarned(named);
    }

    [Theory]
    [InlineData("")]
    [InlineData("ok")]
    public void A_table_with_a_bin_in_each_line_may_have_remarks(string usual)
    {
        string Line(int i) => $"{i / 16},{i % 16},{Lines[i / 16].Split(',')[i % 16]},{(i == 7 ? "RFI?" : usual)}";
        string text = "pulse,bin,value,note\n" + Stacks.Join(14 * 16, "\n", Line);
        AssertRows(Read(Save(text)), (14, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
        AssertWarned("remarks");
    }

    [Fact]
    public void A_line_of_totals_is_no_pulse()
    {
        string text = Stacks.Join(14, "\n", row => $"p{row},{Lines[row]}") + $"\nTotal,{Lines[0]}";
        AssertRows(Read(Save(text)), (14, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
        AssertWarned("'Total'");
    }

    [Fact]
    public void An_empty_column_for_notes_is_no_bin()
    {
        string text = Stacks.Join(16, ",", bin => $"bin{bin}") + ",notes\n" + Stacks.Join(14, "\n", row => Lines[row] + ",");
        AssertRows(Read(Save(text)), (14, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
    }

    /// <summary>A drifting baseline and a burst over whole pulses both look like a profile from the side.</summary>
    [Theory]
    [InlineData(false, 0, 0, 40)]
    [InlineData(false, 30, 0, 200)]
    [InlineData(false, 0, 50, 200)]
    [InlineData(true, 0, 0, 40)]
    [InlineData(true, 0, 0, 300)]
    public void Pulses_are_found_in_lines_or_in_columns(bool inColumns, double drift, double burst, int pulses)
    {
        var random = new Random(5);
        double[] heights = [.. Enumerable.Range(0, pulses).Select(_ => 3 * Math.Exp(2 * random.NextDouble() - 1))];
        double[] values = [.. FoldArchive.Values(pulses * 128, i => Math.Round(
            heights[i / 128] * Pulse(i % 128 / 128.0 - 0.3, 0.02) + drift * Math.Sin(i / 128 / 20.0)
                + burst * Pulse(i / 128 / (double)pulses - 0.5, 0.01) + 3 * random.NextDouble(),
            3))];
        (int lines, int columns) = inColumns ? (128, pulses) : (pulses, 128);
        double Cell(int line, int column) => inColumns ? values[128 * column + line] : values[128 * line + column];

        string table = Save(Stacks.Table(lines, columns, " ", (line, _, _, column) => Cell(line, column)), "table");
        string array = Save(Stacks.Npy([lines, columns], FoldArchive.Values(values.Length, i => Cell(i / columns, i % columns))), "array");
        Assert.All([table, array], path => AssertRows(Read(path), (pulses, 1, 128), (row, _, bin) => values[128 * row + bin]));
        Assert.Equal(inColumns ? 2 : 0, Context.Warnings.Count(warning => warning.Contains("column")));
    }

    [Theory]
    [InlineData("pdv")]
    [InlineData("table")]
    [InlineData("npy")]
    public void Coherence_products_give_the_Stokes_parameters(string format)
    {
        string pdv = Stacks.Pdv(3, 2, 16, 4);
        string path = format switch
        {
            "pdv" => Save(pdv),
            "table" => Save(pdv[pdv.IndexOf('\n')..]),
            _ => Save(Stacks.Npy([3, 4, 2, 16], FoldArchive.Values(384, i => Stacks.Noise(i / 128, i / 32 % 4, i / 16 % 2, i % 16)))),
        };
        PulseObservation observation = Read(path, new ImportOptions { PolarizationType = PolarizationType.AABBCRCI });
        var block = new PulseBlock(3, 2, 16, stokesCount: 4);
        using IPulseReader reader = observation.Pulses.Open();
        block.Load(reader, 0, 3);

        Assert.True(observation.Header.HasPolarization);
        Assert.Empty(Context.Warnings);
        AssertRows(observation, (3, 2, 16), (row, channel, bin) => Stacks.Noise(row, 0, channel, bin) + Stacks.Noise(row, 1, channel, bin));
        double[] p = [.. FoldArchive.Values(4, product => Stacks.Noise(2, product, 1, 5))];
        double[] expected = [p[0] + p[1], p[0] - p[1], 2 * p[2], 2 * p[3]];
        Assert.Equal(expected, FoldArchive.Values(4, stokes => block.Profile(2, 1, stokes)[5]), (a, b) => Math.Abs(a - b) < 1e-4);
    }
}
