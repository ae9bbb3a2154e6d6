using System.Globalization;
using System.Text.RegularExpressions;
using PulseStates.Core.Plotting;
using PulseStates.Core.Plotting.Terminal;
using SkiaSharp;

namespace PulseStates.Tests.Plotting;

public class TerminalTests
{
    private static readonly Screen Plain = new(80, 23);
    private static readonly PulseProfile Spike =
        new([.. Enumerable.Range(0, 1024).Select(bin => bin == 600 ? 1.0 : 0)]) { Noise = 0.01 };

    [Fact]
    public void EveryPictureFits80By24InColorAndWithout()
    {
        var subject = new PlotSubject(Drawn.Sweep[^1]);
        foreach (PlotKind kind in Enum.GetValues<PlotKind>().Where(subject.Has))
        {
            string[] plain = Show(Plain, kind, subject.Value);
            string[] colored = Show(Plain with { Colors = ColorDepth.Indexed }, kind, subject.Value);
            Assert.DoesNotContain(plain, line => line.Contains('\e'));
            foreach (string[] lines in (string[][])[plain,
                [.. colored.Select(line => Regex.Replace(line, "\e\\[[0-9;]*m", ""))]])
            {
                Assert.True(lines.Length is >= 18 and <= 23 && lines.All(line => line.Length <= 80),
                    $"{kind}\n{string.Join('\n', lines)}");
            }
        }
    }

    [Fact]
    public void APulseOfOneBinStandsAtItsTickAndReachesItsHeight()
    {
        string[] lines = Show(Plain, null, Spike);
        string top = lines.Single(line => line.TrimStart().StartsWith("1┤", StringComparison.Ordinal));
        string numbers = lines[Array.FindIndex(lines, line => line.Contains('└')) + 1];
        Assert.Equal(numbers.IndexOf("600", StringComparison.Ordinal) + 1, top.Length - 1);
        Assert.Contains(lines, line => line.Trim() == "Phase (bins)");
    }

    [Fact]
    public void ABrightCellOfASpectrumIsAtItsTimeAndFrequency()
    {
        string[] lines =
            Show(Plain, null, new DynamicSpectrum(new double[,] { { 0, 1 }, { 0, 0 } }, [700, 900], [10, 30], [0, 5]));
        string[] image = [.. lines.Where(line => line.Contains('│') || line.Contains('┤')).Select(line => line[5..])];
        Assert.Equal(new string('█', 38), image[0], ignoreAllWhiteSpace: true);
        Assert.StartsWith("█", image[0]);
        Assert.Empty(image[^1]);
    }

    [Fact]
    public void AMaskNamesItsCleanersWithoutColorAndKeepsOneFlaggedCell()
    {
        var observation =
            new PulseObservation(new ArraySource(ArraySource.Describe(1000, 4, 8), (_, _) => new float[8]));
        byte[] flags = [.. Enumerable.Range(0, 4000)
            .Select(cell => (byte)(cell % 4 == 0 ? CellFlag.FirstCleaner + 1 : CellFlag.Clean))];
        flags[2003] = CellFlag.FirstCleaner;
        string[] lines =
            Show(Plain, null, new RfiMask(observation, flags, ["Clean", "ZeroWeight", "Invalid", "First", "Second"]));
        Assert.Contains(lines, line => line.Contains("[B] Second 25 %"));
        Assert.Contains(lines, line => line.Contains(new string('B', 50)));
        Assert.Contains(lines, line => line.Count(letter => letter == '·') == 1);
    }

    [Fact]
    public void DaysAndTheirDmsAreDrawnAgainstDateWithAWildOneAtTheEdge()
    {
        ClusterToa[] days = CampaignReportTests.Days(40);
        days[7] = days[7] with { Offset = 3000, DispersionMeasure = null };
        string text = string.Join('\n', Show(Plain, null, days));
        Assert.All((string[])["MJD (2020-05-31 to 2020-07-09)", "DM (pc/cm³)", "x Beyond the axis"],
            part => Assert.Contains(part, text));
        Assert.Equal(39,
            Show(Plain, PlotKind.DispersionMeasures, days).Sum(line => line.Count(letter => letter == '●')));
    }

    [Fact]
    public void LowPanelsKeepSmallStepsApartAndGiveSmallErrorsNoBars()
    {
        ClusterToa Step(ClusterToa toa, int day) => toa with { ConventionalOffset = day, ConventionalError = 0.01 };
        ClusterToa[] days = [.. CampaignReportTests.Days(9).Select(toa => toa with { Offset = 0 }).Select(Step)];
        string[] lines = Show(Plain, null, days);
        int top = Array.FindIndex(lines, line => line.StartsWith("Conventional", StringComparison.Ordinal));
        int end = Array.FindIndex(lines, line => line.StartsWith("State-weighted", StringComparison.Ordinal));
        static bool IsBraille(char letter) => letter is > '\u2800' and <= '\u28FF';
        var points = lines[top..end].SelectMany((line, row) => line.Where(IsBraille).Select(glyph => (row, glyph)));
        Assert.Equal(9, points.Distinct().Count());
        Assert.All(points, point => Assert.Contains(point.glyph, "⠉⠒⠤⣀"));
    }

    [Fact]
    public void ANameCannotCommandTheTerminal() =>
        Assert.Equal("?]0;x??2J: mean profile",
            Show(Plain, null, Spike with { Source = "\e]0;x\a\u009B2J" })[0].Trim());

    [Fact]
    public void SixelsDecodeToThePixelsOfThePng()
    {
        using SKBitmap png = SKBitmap.Decode(KittyPng(Image(TerminalGraphics.Kitty)));
        SKColor[] pixels = DecodeSixels(Image(TerminalGraphics.Sixel), png.Width, png.Height);
        static int Apart(SKColor one, SKColor other) =>
            Math.Abs(one.Red - other.Red) + Math.Abs(one.Green - other.Green) + Math.Abs(one.Blue - other.Blue);
        Assert.InRange(pixels.Zip(png.Pixels, Apart).Max(), 0, 20);
        Assert.True(png.Width is > 600 and <= 800 && png.Height <= 23 * 20);
    }

    [Fact]
    public void ITerm2IsToldTheLengthOfItsFile()
    {
        Match image = Regex.Match(Image(TerminalGraphics.ITerm2), "^\e]1337;File=inline=1;size=(\\d+);.*?:(.*)\a$");
        byte[] file = Convert.FromBase64String(image.Groups[2].Value);
        Assert.Equal(Number(image.Groups[1]), file.Length);
        Assert.Equal(Drawn.File(null, false, Spike), file);
    }

    [Fact]
    public void InTmuxKittysImageIsWrappedAndItsPlaceholdersNameIt()
    {
        string text = Show(Plain with { Graphics = TerminalGraphics.Kitty, IsBehindTmux = true }, null, Spike)[0];
        string passed = string.Concat(Regex.Matches(text, "\ePtmux;((?:[^\e]|\e\e)*)\e\\\\")
            .Select(match => match.Groups[1].Value)).Replace("\e\e", "\e");
        Assert.Equal(KittyPng(Image(TerminalGraphics.Kitty)), KittyPng(passed));

        GroupCollection keys = Regex.Match(passed, @"U=1,i=(\d+),c=(\d+),r=(\d+)").Groups;
        Assert.Equal(Number(keys[2]) * Number(keys[3]), Regex.Count(text, "\U0010EEEE"));
        Assert.Contains($"\n\e[38;5;{Number(keys[1]) & 255}m\U0010EEEE\u030D\u0305", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("TERM=xterm-256color", "\e[?1;2c", "", TerminalGraphics.Text)]
    [InlineData("TERM=xterm", "\eP>|XTerm(379)\e\\\e[?63;1;2;4;6c", "", TerminalGraphics.Sixel)]
    [InlineData("TERM=xterm", "\e[?4;64c", "", TerminalGraphics.Text)]
    [InlineData("TERM=xterm-256color", "P>|kitty(0.35.2)\\[?62;c", "", TerminalGraphics.Kitty)]
    [InlineData("TERM=xterm-kitty", "", "", TerminalGraphics.Kitty)]
    [InlineData("TERM=xterm LC_TERMINAL=iTerm2", "", "", TerminalGraphics.ITerm2)]
    [InlineData("TERM=xterm LC_TERMINAL=iTerm2", "\eP>|XTerm(379)\e\\\e[?64;1c", "", TerminalGraphics.Text)]
    [InlineData("TERM=screen LC_TERMINAL=iTerm2", "\e[?1;2c", "", TerminalGraphics.Text)]
    [InlineData("TERM=screen LC_TERMINAL=iTerm2", "\eP>|tmux 3.4\e\\\e[?1;2;4c", "", TerminalGraphics.Text)]
    [InlineData("TMUX=1", "\eP>|tmux 3.4\e\\\e[?1;2;4c", "foot(1.16)|RGB,sixel|0|8|16", TerminalGraphics.Sixel)]
    [InlineData("TMUX=1", "\eP>|tmux 3.4\e\\\e[?1;2;4c", "kitty(0.35.2)|RGB|on|8|16", TerminalGraphics.Kitty)]
    [InlineData("TMUX=1", "\eP>|tmux 3.4\e\\\e[?1;2;4c", "kitty(0.35.2)|RGB|off|8|16", TerminalGraphics.Text)]
    [InlineData("TMUX=1", "\eP>|tmux 3.3a\e\\\e[?1;2c", "kitty(0.26.5)|RGB|1|8|16", TerminalGraphics.Text)]
    public void GraphicsAreUsedOnlyWhereTheyWillShow(string environment, string reply, string tmux,
        TerminalGraphics expected)
    {
        var variables =
            environment.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        Assert.Equal(expected, new TerminalClues(variables.GetValueOrDefault, reply, tmux).BestGraphics());
    }

    [Theory]
    [InlineData("\e[6;18;9t\e[?62c")]
    [InlineData("\e[4;432;720t\e[?62c")]
    [InlineData("\e[?63;4c\e[?2;0;720;432S\e[?63;4c")]
    public void TheSizeOfACellComesFromAnyReportThatTellsIt(string reply) =>
        Assert.Equal((9, 18), new TerminalClues(_ => null, reply).CellSize(80, 24));

    private static string[] Show(Screen screen, PlotKind? kind, params object[] values) =>
        [.. TerminalPlot.Render([.. values.Select(value => new PlotSubject(value))], new PlotOptions { Kind = kind },
            screen, new RunContext())];

    private static string Image(TerminalGraphics graphics) =>
        Show(Plain with { Graphics = graphics }, null, Spike).Single();

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static byte[] KittyPng(string text)
    {
        MatchCollection chunks = Regex.Matches(text, "\e_G[^;]*m=([01]);([^\e]{1,4096})\e\\\\");
        Assert.Equal(new string('1', chunks.Count - 1) + "0",
            string.Concat(chunks.Select(chunk => chunk.Groups[1].Value)));
        return Convert.FromBase64String(string.Concat(chunks.Select(chunk => chunk.Groups[2].Value)));
    }

    private static SKColor[] DecodeSixels(string text, int width, int height)
    {
        string header = $"\eP0;1;0q\"1;1;{width};{height}";
        Assert.True(
            text.StartsWith(header, StringComparison.Ordinal) && text.EndsWith("\e\\", StringComparison.Ordinal));
        var pixels = new SKColor[width * height];
        var palette = new SKColor[256];
        var (register, x, top) = (0, 0, 0);
        foreach (Match token in Regex.Matches(text[header.Length..^2],
            @"#(\d+)(?:;2;(\d+);(\d+);(\d+))?|(?:!(\d+))?([?-~])|[$-]"))
        {
            byte Level(int group) => (byte)Math.Round(2.55 * Number(token.Groups[group]));
            if (token.Groups[1].Success)
            {
                register = Number(token.Groups[1]);
                palette[register] =
                    token.Groups[2].Success ? new SKColor(Level(2), Level(3), Level(4)) : palette[register];
            }
            else if (token.Groups[6].Success)
            {
                int run = token.Groups[5].Success ? Number(token.Groups[5]) : 1;
                foreach (int bit in Enumerable.Range(0, 6).Where(bit => ((token.Value[^1] - 63) >> bit & 1) == 1))
                {
                    Array.Fill(pixels, palette[register], (top + bit) * width + x, run);
                }

                x += run;
            }
            else
            {
                (x, top) = (0, token.Value == "-" ? top + 6 : top);
            }
        }

        return pixels;
    }
}
