using System.Globalization;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Timing;

public sealed class TimFileTests
{
    [Fact]
    public void Every_name_gives_a_line_that_tempo2_and_PINT_read_as_meant()
    {
        string[] names = ["CHIME.ar", "I.ar", "# x", "TIME", "END", "a b\tc\nFORMAT 1", "J1-x -f y", "é", "", .. Enumerable.Range(1, 60).Select(length => new string('.', length)), new('x', 2000)];
        Assert.All(names.Select(name => TimLine.Of(Toa() with { Name = name, Template = name + "t" })), line =>
        {
            string[] fields = line.Split(' ');
            Assert.Matches(@"^toa_[!-~]* 820\.000000 58000\.500000000000012 0\.250 gbt( -[a-z]+ [!-~]{1,31})+$", line);
            Assert.All(fields.Where((_, i) => i < 5 || i % 2 == 0), field => Assert.DoesNotMatch("-(?![0-9])", field));
            Assert.InRange(line.Length, 0, 999);
        });
    }

    [Fact]
    public void Numbers_keep_their_full_stop_in_any_culture()
    {
        string expected = TimLine.Of(Toa());
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            Assert.Equal(expected, TimLine.Of(Toa()));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("Arecibo", "", "ao")]
    [InlineData("FAST", "", "fast")]
    [InlineData("CHIME", "", "chime")]
    [InlineData("VLA", "", "vla")]
    [InlineData("Nançay", "NUPPI", "ncyobs")]
    [InlineData("  Parkes", "PDFB4", "pks")]
    [InlineData("Backyard", "", null)]
    public void Sites_get_their_long_codes_and_no_guess(string telescope, string backend, string code) => Assert.Equal(code, SiteCodes.Of(telescope, backend));

    [Fact]
    public void A_time_with_no_epoch_is_refused_with_the_reason()
    {
        PulseToa toa = Toa() with { Mjd = null, Header = Toa().Header with { EpochProblem = "it has no date" } };
        PulseStatesException refusal = Assert.Throws<PulseStatesException>(() => TimLine.Of(toa));
        Assert.Equal("NoEpoch", refusal.ErrorId);
        Assert.Contains("it has no date", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Appending_keeps_what_is_there_and_doubles_nothing()
    {
        using var folder = new ScratchFolder();
        string path = folder["toas.tim"], first = TimLine.Of(Toa()), second = TimLine.Of(Toa() with { Mjd = 58001.5m });
        TimFile.Append(path, [first], new RunContext());
        File.AppendAllText(path, "C my note");
        TimFile.Append(path, [first, second], new RunContext());
        Assert.Equal(["FORMAT 1", "MODE 1", first, "C my note", second], File.ReadAllLines(path));
    }

    [Theory]
    [InlineData("not a tim file\n")]
    [InlineData("FORMAT 1\nEND\n")]
    [InlineData("FORMAT 1\nSKIP\n")]
    public void A_file_in_which_new_lines_would_be_lost_is_left_alone(string text)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["toas.tim"], text);
        Assert.Equal("NotAppendable", Assert.Throws<PulseStatesException>(() => TimFile.Append(folder["toas.tim"], [TimLine.Of(Toa())], new RunContext())).ErrorId);
        Assert.Equal(text, File.ReadAllText(folder["toas.tim"]));
    }

    private static PulseToa Toa() => new() { Name = "a.ar", Mjd = 58000.500000000000012m, Frequency = 820, Error = 0.25, Header = ArraySource.Describe(1, 1, 64) };
}
