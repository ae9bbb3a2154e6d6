using System.Net;
using System.Text.RegularExpressions;
using PulseStates.Core.Numerics;
using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Report;

namespace PulseStates.Tests.Plotting;

public class CampaignReportTests
{
    private const string Markup = "<script src=\"x\">'&</script>";

    [Theory]
    [InlineData(0.80, 0.03, 1.05, 0, "Yes: 20 % less scatter", "Yes")]
    [InlineData(0.97, 0.03, 4.20, 0, "No clear gain", "No: 4.2 times too small")]
    [InlineData(1.15, 0.04, 0.50, 0, "No: 15 % more scatter", "No: 2.0 times too large")]
    [InlineData(0.55, 0.03, 1.00, 2, "Not proven", "Yes")]
    public void ThePageOpensWithWhatTheTestFound(double ratio, double error, double honesty, int seen,
        params string[] answers)
    {
        var test = TestOf(200) with
        {
            ScatterRatio = ratio,
            ScatterRatioError = error,
            ScatterOverError = honesty,
            TrainingObservationCount = seen,
        };
        var page = new HtmlPage("", new RunContext());
        CampaignAnswer.Write(page, null, null, test);
        Assert.Equal(answers, All(page.ToString(), "<dd>(.*?)<"));
    }

    [Theory]
    [InlineData(0, double.NaN, "Not known", "Not tested")]
    [InlineData(4, 1.0, "Too few pieces to tell", "Too few pieces to tell")]
    [InlineData(8, 1.4, "Too few pieces to tell", "Too few pieces to tell")]
    [InlineData(12, 1.4, "Yes: 20 % less scatter", "Too few pieces to tell")]
    public void AHandfulOfPiecesProvesNothing(int pieces, double honesty, params string[] answers)
    {
        var page = new HtmlPage("", new RunContext());
        CampaignAnswer.Write(page, new CampaignDays(Days(3)), null, TestOf(pieces) with { ScatterOverError = honesty });
        Assert.Equal(answers, All(page.ToString(), "<dd>(.*?)<"));
    }

    [Fact]
    public void TwoThousandOrdinaryDaysWithADriftAndGapsRaiseNoDoubt()
    {
        ClusterToa[] toas = [.. Days(2000).Select((toa, day) => toa with { Mjd = toa.Mjd + day / 200 * 150 })];
        toas = [.. toas.Select(toa => toa with { Offset = toa.Offset + 60 * Math.Sin((double)toa.Mjd / 58) })];
        var days = new CampaignDays(toas);
        Doubts.Find(days);
        Assert.InRange(days.Days.Count(day => day.IsDoubtful), 0, 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ScatterOverErrorIsFoundThroughADrift(double truth)
    {
        var random = new SeededRandom(1);
        Point Day(int day) =>
            new(day + 0.8 * random.NextDouble(), truth * (1 + day % 3) * random.NextGaussian(), 1 + day % 3);
        Point[] days = [.. Enumerable.Range(0, 3000).Select(Day).Select(day => day with { Y = day.Y + 50 * day.X })];
        Assert.Equal(truth, Neighbors.ScatterOverError(days), 0.06 * truth);
    }

    [Fact]
    public void FailedAndDoubtfulDaysComeFirstWithTheirReasons()
    {
        ClusterToa[] toas = Days(300);
        toas[10] = toas[10] with { Offset = 40 };
        toas[20] = toas[20] with { ShapeDeviation = 4.2 };
        toas[30] = toas[30] with { FlaggedFraction = 0.6 };
        toas[40] = toas[40] with { Error = 9 };
        toas[50] = toas[50] with { DispersionMeasure = 9.01 };
        toas[60] = toas[60] with { SignalToNoise = 5 };
        toas[70] = toas[70] with { Warnings = [$"obs/day70.ar: it is {Markup}."] };
        toas[80] = toas[80] with { Mjd = null };
        toas = [.. toas.Select(toa => toa with { Warnings = [.. toa.Warnings, $"{toa.Name}: the site is unknown."] })];
        var campaign = new Campaign([.. toas.Reverse()])
        {
            Test = TestOf(200),
            Template = new TemplateSource(Markup, [0, 1, 3, 1]),
            Failures = [new FailedDay(Markup, "It is cut short.")],
            ReportOf = toa => toa.Name == "day10.ar" ? "//javascript:x/a b.html" : null,
        };
        string page = CampaignReport.Render(campaign, new RunContext());

        string[] starts =
        [
            "No arrival time. It is cut short.", "Its offset is ", "Its profile is unlike the model's",
            "60 % of it is flagged",
            "Its error is 9 times", "Its DM is 0.01", "Its S/N is only 5.0", $"It is {Markup}.", "It has no date",
        ];
        string[] reasons = All(page, "<tr class=\"reason\">.*?<div>(.*?)</div>");
        Assert.Equal(starts.Length, reasons.Length);
        Assert.All(starts.Zip(reasons), pair => Assert.StartsWith(pair.First, pair.Second));
        Assert.Equal(["day0.ar", "day1.ar"], All(page, "<tr><td>(.*?)</td>")[..2]);
        Assert.Equal(292, All(page, "<tr><td>(.*?)</td>").Length);
        string warnings = Assert.Single(All(page, "(?s)<ul class=\"warnings\">(.*?)</ul>"));
        Assert.Equal(["On 300 of 300 days: The site is unknown."], All(warnings, "<li>(.*?)</li>"));
        Assert.Equal(
            ["residuals", "errors", "dispersion measure", "signal to noise", "flagged data", "changes of shape",
            "the model", "the template"],
            All(page, "alt=\"J0: (the model|.*?(?=\"))"));
        Assert.Equal(["javascript%3Ax/a%20b.html"], All(page, "href=\"(.*?)\""));
        Assert.DoesNotMatch(@"<script|<link|@import|url\(|https?:", page);
    }

    [Fact]
    public void ACampaignInWhichEveryDayFailedStillHasItsPage()
    {
        string page =
            CampaignReport.Render(new Campaign([]) { Failures = [new FailedDay("a.ar", "Empty.")] }, new RunContext());
        Assert.Contains("0 timed, of which 0 doubtful; 1 failed", page);
    }

    [Fact]
    public void OffsetsFromTemplatesOfTheirOwnAreNotCompared()
    {
        PulseToa[] toas = [.. Days(20).Select(toa => toa with { Weighting = null, Template = null })];
        toas[5] = toas[5] with { Offset = 500 };
        Assert.Empty(new CampaignDays(toas).Offsets());
    }

    /// <summary>Results as a run's records give them: figures alone. Their errors are honest.</summary>
    internal static ClusterToa[] Days(int count)
    {
        var random = new SeededRandom(7);
        ClusterToa Day(int day) => new(new PulseToa())
        {
            Source = "J0",
            Name = $"day{day}.ar",
            Mjd = 59000.5m + day,
            Period = 0.016,
            Template = "J0.std",
            Offset = random.NextGaussian(),
            Error = 1,
            ErrorKind = ToaErrorKind.Measured,
            SignalToNoise = 100,
            DispersionMeasure = 9 + 1e-4 * random.NextGaussian(),
            DispersionMeasureError = 1e-4,
            FlaggedFraction = 0.05,
            Weighting = StateWeighting.Calibrated,
            ShapeDeviation = 1 + 0.1 * random.NextGaussian(),
            ConventionalOffset = 1.3 * random.NextGaussian(),
            ConventionalError = 1.3,
        };
        return [.. Enumerable.Range(0, count).Select(Day)];
    }

    internal static PulseStateModelTest TestOf(int pieces)
    {
        var random = new SeededRandom(3);
        TestedPiece Piece(int piece) => new(piece % 2, 0.8 * random.NextGaussian(), 0.8, random.NextGaussian(), 1);
        return new PulseStateModelTest
        {
            Source = "J0",
            ObservationCount = 2,
            ScatterRatio = 0.8,
            ScatterRatioError = 0.03,
            PromisedScatterRatio = 0.78,
            ScatterOverError = 1,
            ConventionalScatterOverError = 1,
            Pieces = [.. Enumerable.Range(0, pieces).Select(Piece)],
        };
    }

    private static string[] All(string page, string pattern) =>
        [.. Regex.Matches(page, pattern).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
}
