using PulseStates.Core.Formats;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Formats;

public class StackFormatTests : ReadingTests
{
    private static readonly string Table = Stacks.Table(14, 16, ",");

    public static TheoryData<string, string> DressedTables => new()
    {
        { "names", Stacks.Join(16, ",", bin => $"bin{bin}") + "\n" + Table },
        { "pandas", "," + Stacks.Join(16, ",", bin => bin) + "\n" + Labelled(row => row) },
        { "pandas without index", Stacks.Join(16, ",", bin => bin) + "\n" + Table },
        { "named index", "pulse," + Stacks.Join(16, ",", bin => bin) + "\n" + Labelled(row => 900 - 7 * row) },
        { "times", Labelled(row => 0.125 * row * row) },
        { "quoted", string.Concat(Table.Split('\n')[..^1].Select(line => $"\"{line.Replace(",", "\",\"").Replace('.', ',')}\"\n")) },
        { "trailing commas", Table.Replace("\n", ",,\n") + ",,,,\n" },
        { "empty first column", "," + Table.Replace("\n", "\n,") },
        { "separator line", "sep=;\n" + Table.Replace(',', ';') },
        { "comma and blank", Table.Replace(",", ", ") },
        { "remarks", "# pulses\n% of J1234\n" + Table.Replace("\n", " # good\n") },
    };

    [Theory]
    [InlineData(1, 0, false, 1)]
    [InlineData(2, 1, false, 2)]
    [InlineData(4, 2, false, 2)]
    [InlineData(4, 6, false, 1)]
    [InlineData(2, 1, true, 2)]
    public void Timer_archives_are_read_in_both_layouts(int polarizations, int mode, bool old, int summed)
    {
        PulseObservation observation = Read(Save(Stacks.Timer(5, 3, 16, polarizations, mode, old)));
        AssertRows(observation, (5, 3, 16), (row, channel, bin) => Enumerable.Range(0, summed).Sum(p => FoldArchive.Label(row, p, channel, bin)));
        Assert.Equal([1400, 1410, 1420], observation.Header.Frequencies);
        Assert.Equal((0.125, 58000.5m, "Parkes", null), (observation.Period, observation.StartMjd, observation.Telescope, observation.Header.EpochProblem));
        Assert.Equal(old ? 1 : 3, Rows(observation).Weights[^1]);
    }

    [Fact]
    public void A_timer_archives_predictor_gives_the_period()
    {
        Assert.Equal(1 / 8.0001, Read(Save(Stacks.Timer(2, 1, 16, predictor: Stacks.Polyco(8.0001)))).Period.Value, 1e-12);
        Assert.Equal(1 / 8.0002, Read(Save(Stacks.Timer(2, 1, 16, predictor: Stacks.Tempo2Predictor(8.0002)))).Period.Value, 1e-12);
    }

    [Theory]
    [InlineData(248, 1e9, "LimitExceeded", "channels")]
    [InlineData(232, 1e6, "FileTruncated", "1000000 rows")]
    [InlineData(208, 8, "CorruptFile", "accounts for")]
    [InlineData(632, 1, "CalibratorFile", "calibrator")]
    public void A_timer_header_that_lies_is_refused(int offset, double value, string id, string cause)
    {
        byte[] file = Stacks.Timer(2, 2, 16);
        BigEndian.Of('J', value).CopyTo(file, offset);
        AssertRefused(Save(file), id, cause);
    }

    [SkippableFact]
    [Trait("Category", "Kernel")]
    public void Arrays_that_numpy_saves_are_read_in_every_type_order_and_shape()
    {
        SharedData.RunPython("-c", """
            import sys, numpy as np
            row, pol, channel, bin = np.indices((5, 2, 3, 20))
            cube = 20 * row + 7 * channel + bin + pol
            for type in '<f2 >f4 <f4 <f8 >f8 |u1 |i1 >i2 <u2 <i4 >u4 <i8 <u8'.split():
                data = cube[:, 0].astype(type)
                for order in 'CF':
                    np.save(f'{sys.argv[1]}/cube {type[1:]} {ord(type[0])} {order}', np.asarray(data, order=order))
            np.save(sys.argv[1] + '/four', cube)
            np.save(sys.argv[1] + '/four-fortran', np.asfortranarray(cube))
            np.save(sys.argv[1] + '/profile', cube[0, 0, 0])
            with open(sys.argv[1] + '/stack.npy', 'wb') as file:
                np.lib.format.write_array(file, cube[:, 0, 0], version=(2, 0))
            np.save(sys.argv[1] + '/complex', cube * 1j)
            np.save(sys.argv[1] + '/pickle', np.array([{}]))
            np.save(sys.argv[1] + '/records', np.zeros(9, [('a', 'f4')]))
            """, Folder.Root);

        string[] cubes = Directory.GetFiles(Folder.Root, "cube*");
        Assert.Equal(26, cubes.Length);
        Assert.All(cubes, path => AssertRows(Read(path), (5, 3, 20), (row, channel, bin) => 20 * row + 7 * channel + bin));
        Assert.All(Directory.GetFiles(Folder.Root, "four*"), path => AssertRows(Read(path), (5, 3, 20), (row, channel, bin) => 2 * (20 * row + 7 * channel + bin) + 1));
        AssertRows(Read(Folder["profile.npy"]), (1, 1, 20), (_, _, bin) => bin);
        AssertRows(Read(Folder["stack.npy"]), (5, 1, 20), (row, _, bin) => 20 * row + bin);
        Assert.All(["complex", "pickle", "records"], name => AssertRefused(Folder[name + ".npy"], "UnsupportedFormat", "real numbers"));
    }

    [Fact]
    public void A_numpy_shape_that_lies_is_refused()
    {
        AssertRefused(Save(Stacks.Npy([900_000_000, 512], [1, 2])), "FileTruncated", "900000000 x 512");
        AssertRefused(Save(Stacks.Npy([4, 1_000_000_000, 512], [1, 2])), "LimitExceeded", "channels");
        AssertRefused(Save(Stacks.Npy([0, 512], [])), "NoData", "empty");
    }

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("", 2, 2)]
    [InlineData("A", 4, 1)]
    [InlineData("G", 2, 2)]
    [InlineData("AG", 1, 1)]
    public void Pdv_text_is_read_with_its_options(string options, int polarizations, int summed)
    {
        PulseObservation observation = Read(Save(Stacks.Pdv(3, 2, 16, polarizations, options)), new() { Period = 0.125 });
        AssertRows(observation, (3, 2, 16), (row, channel, bin) => Enumerable.Range(0, summed).Sum(p => Stacks.Noise(row, p, channel, bin)));
        Assert.Equal(options == "" ? [0, 0] : [1400, 1410], observation.Header.Frequencies);
        Assert.Equal(options.Contains('A') ? (58000.5m, null) : (null, RowFile.NoDate), (observation.StartMjd, observation.Header.EpochProblem));
    }

    [Fact]
    public void Pdv_text_of_several_archives_or_without_its_header_is_read()
    {
        string text = Stacks.Pdv(3, 2, 16);
        AssertRows(Read(Save(text + text)), (6, 2, 16), (row, channel, bin) => Stacks.Noise(row % 3, 0, channel, bin));
        AssertRows(Read(Save(text[text.IndexOf('\n')..])), (3, 2, 16), (row, channel, bin) => Stacks.Noise(row, 0, channel, bin));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Sigproc_stacks_have_their_rows_whole_turns_apart(int channels)
    {
        PulseObservation observation = Read(Save(Stacks.SigprocAscii(5, 16, channels)));
        AssertRows(observation, (5, channels, 16), (row, channel, bin) => Stacks.Noise(row, 0, channel, bin));
        Assert.Equal(("J1234+5678", "Parkes", 12.5, true), (observation.Source, observation.Telescope, observation.DispersionMeasure, observation.IsSinglePulse));
        Assert.Equal([0, 0.125, 0.25, 0.375, 0.5], Rows(observation).Timing.Select(row => SecondsAfterNoon(row.Epoch.Mjd)), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [MemberData(nameof(DressedTables))]
    public void Headings_and_labels_are_not_samples(string kind, string text) =>
        AssertRows(Read(Save(text, kind)), (14, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));

    [Fact]
    public void A_ramp_is_not_taken_for_headings() =>
        AssertRows(Read(Save(Stacks.Table(14, 16, " ", (row, _, _, bin) => row + bin))), (14, 1, 16), (row, _, bin) => row + bin);

    [Fact]
    public void A_table_may_have_a_bin_in_each_line()
    {
        string Lines(int rows, Func<int, int, FormattableString> start) =>
            Stacks.Join(16 * rows, "\n", line => FormattableString.Invariant($"{FormattableString.Invariant(start(line / 16, line % 16))}{Stacks.Noise(line / 16, 0, 0, line % 16)}"));
        foreach (var (rows, text) in new[]
        {
            (1, Lines(1, (_, _) => $"")), (1, Lines(1, (_, bin) => $"{bin} ")), (1, Lines(1, (_, bin) => $"{bin / 16.0},")),
            (3, Lines(3, (_, bin) => $"{bin + 1} ")), (3, Lines(3, (row, bin) => $"{row},{bin},")),
        })
        {
            AssertRows(Read(Save(text)), (rows, 1, 16), (row, _, bin) => Stacks.Noise(row, 0, 0, bin));
        }
    }

    [Theory]
    [InlineData(",", "")]
    [InlineData("\t", "")]
    [InlineData(" ", "nan")]
    [InlineData(";", "#N/A")]
    [InlineData(" ", "#DIV/0!")]
    public void A_missing_value_keeps_its_place(string separator, string missing)
    {
        static double Value(int row, int polarization, int channel, int bin) => (row, bin) is (2, 0) or (3, 7) or (4, 15) ? double.NaN : Stacks.Noise(row, 0, 0, bin);
        AssertRows(Read(Save(Stacks.Table(6, 16, separator, Value).Replace("NaN", missing))), (6, 1, 16), (row, _, bin) => Value(row, 0, 0, bin));
    }

    [Fact]
    public void Damaged_text_is_refused_with_its_line()
    {
        string[] lines = Table.Split('\n');
        string With(int line, string text) => Save(string.Join('\n', [.. lines[..line], text, .. lines[(line + 1)..]]));
        AssertRefused(With(4, lines[4] + ",1.5"), "CorruptFile", "line 5 holds 17 numbers");
        AssertRefused(With(4, "1.5,2.5,3.5"), "CorruptFile", "line 5 holds 3 numbers");
        AssertRefused(With(4, "x" + lines[4]), "CorruptFile", "line 5 holds 'x");
        AssertRefused(With(0, "x" + lines[0]), "CorruptFile", "line 1 holds 'x");
        AssertRefused(With(0, "about " + lines[0]), "CorruptFile", "line 1 holds 'about");
        AssertRefused(Save("about " + Stacks.Join(16, "\n", bin => $"{bin},7")), "CorruptFile", "line 1, 'about 0,7'");
        AssertRefused(Save(Stacks.Join(4, "\n", row => Stacks.Join(16, "\t", bin => row == 0 && bin == 5 ? "1 498.5" : "2.5"))), "CorruptFile", "'1 498.5'");
        AssertRefused(Save(Stacks.Join(16, ",", bin => $"bin{bin * 3 % 16}") + "\n" + Table), "CorruptFile", "out of order");
        AssertRefused(Save(Table[..^30]), "FileTruncated", "last line, 14");
        AssertRefused(Save(Stacks.Table(100, 4)), "UnsupportedFormat", "4 columns");
        AssertRefused(Save(Stacks.Pdv(3, 2, 16).Replace("Nsub: 3", "Nsub: 999999999")), "FileTruncated", "96 lines");
        AssertRefused(Save(Stacks.Pdv(3, 2, 16).Replace("Nch: 2", "Nch: 1000000000")), "LimitExceeded", "channels");
        AssertRefused(Save(Stacks.Pdv(3, 2, 16).Replace("\n1 1 3 ", "\n1 1 4 ")), "CorruptFile", "line 53");
        AssertRefused(Save(string.Join('\n', Stacks.SigprocAscii(3, 16).Split('\n')[..40])), "FileTruncated", "pulse 3 has 5 of its 16");
    }

    [Fact]
    public void A_mark_that_may_group_thousands_is_not_guessed()
    {
        AssertRefused(Save(Stacks.Join(4, "\n", _ => Stacks.Join(16, ";", bin => bin % 3 == 0 ? "1.234" : "987"))), "AmbiguousNumbers", "'1.234'");
        AssertRefused(Save(Stacks.Join(4, "\n", _ => Stacks.Join(16, "\t", bin => bin % 3 == 0 ? "1,234" : "987"))), "AmbiguousNumbers", "'1,234'");
        AssertRefused(Save(Stacks.Join(4, "\n", _ => Stacks.Join(16, ";", bin => bin % 3 == 0 ? "1,25" : "0.5"))), "AmbiguousNumbers", "'0.5'");
    }

    [Fact]
    public void Any_format_serves_as_a_template()
    {
        static double Shape(int row, int polarization, int channel, int bin) => Math.Round(4000 * Pulse((bin + 0.5) / 64 - 0.25, 0.04));
        string data = Save(Stacks.Table(8, 128, " ", (row, _, _, bin) => 1e-4 * Stacks.Noise(row, 0, 0, bin) + Pulse((bin + 0.5) / 128 - 0.45, 0.04)));
        string[] templates =
        [
            Save(Stacks.Timer(2, 3, 64, 2, 1, value: Shape), "timer"), Save(Stacks.Pdv(1, 2, 64, 4, value: Shape), "pdv"), Save(Stacks.SigprocAscii(2, 64, value: Shape), "ascii"),
            Save(Stacks.Npy([64], FoldArchive.Values(64, bin => Shape(0, 0, 0, bin))), "npy"), Save(Stacks.Table(1, 64, ",", Shape), "csv"),
            Save(new SearchData(640, 1, (sample, _, _) => Shape(0, 0, 0, sample)) { SampleTime = 0.125 / 64 }.Sigproc(), "filterbank"),
        ];
        Assert.All(templates, template => Assert.Equal(0.2 * 125_000, ConventionalTimer.Measure(Read(data, new() { Template = template, Period = 0.125 }), Context).Offset, 5.0));
    }

    [Fact]
    public void A_stack_needs_a_period_only_for_timing()
    {
        PulseObservation observation = Read(Save(Table));
        var error = Assert.Throws<PulseStatesException>(() => ConventionalTimer.Measure(observation, Context));
        Assert.Equal("PeriodRequired", error.ErrorId);
        Assert.Contains("-Period", error.Message, StringComparison.Ordinal);
    }

    private static string Labelled(Func<int, double> label) => Stacks.Join(14, "\n", row => FormattableString.Invariant($"{label(row)},{Table.Split('\n')[row]}"));
}
