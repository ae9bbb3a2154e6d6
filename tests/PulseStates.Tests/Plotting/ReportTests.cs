using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using PulseStates.Core.Plotting.Report;
using PulseStates.Core.Simulation;
using PulseStates.Core.Timing;

namespace PulseStates.Tests.Plotting;

public class ReportTests
{
    private const string Markup = "<script src=\"x\">'&</script>";

    private static readonly Lazy<string> Page = new(() => Render(Drawn.Sweep));

    [Fact]
    public void TheStepsComeInTheOrderOfThePipeline() => Assert.Equal(
        ["Warnings", "1. The observation", "2. Interference", "3. Scintillation", "4. Template and windows",
        "5. Features", "6. Clusters", "7. Timing each cluster", "8. The arrival time", "Commands"],
        All(Page.Value, "<h2>(.*?)</h2>"));

    [Fact]
    public void EachPictureIsInTheFileAndSaysHowToReadIt()
    {
        string[] sources = All(Page.Value, "(?:src|href)=\"(.*?)\"");
        Assert.Equal(11, sources.Length);
        Assert.All(sources, source => Assert.StartsWith("data:image/png;base64,iVBORw0KGgo", source));
        Assert.Equal(sources.Length, All(Page.Value, "<figcaption>(.{40,}?)</figcaption>").Length);
        Assert.DoesNotMatch(@"<script|<link|@import|url\(|https?:", Page.Value);
    }

    [Fact]
    public void TheHeadlineKeepsMeasuredAndFormalErrorsApartInAnyCulture()
    {
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        static ClusterToa Known(ClusterToa toa) => toa with
        {
            Error = 1.234,
            UnclusteredFormalError = 0.066,
            FormalError = toa.ClusterCount == 3 ? 0.057 : 0.06,
        };
        ClusterToa[] toas = [.. Drawn.Sweep.Select(Known)];
        string page = Render(toas);
        Assert.Equal(["Measured error", "Formal error, k = 3", "Formal error, unclustered"],
            All(page, "<dt>(.*?)</dt>")[..3]);
        Assert.Equal(["1.23 µs", "0.0570 µs", "0.0660 µs"], All(page, "<dd>(.*?)</dd>")[..3]);
    }

    [Fact]
    public void AnErrorThatCouldNotBeMeasuredIsNotCalledMeasured()
    {
        string page = Render(Conventional(new SimulationOptions { PulseCount = 2 }));
        Assert.Equal("Error (formal only)", All(page, "<dt>(.*?)</dt>")[0]);
        Assert.DoesNotContain("Measured error", page);
    }

    [Fact]
    public void NamesWarningsAndCommandsStayText()
    {
        PulseToa toa = Conventional(new SimulationOptions { PulseCount = 16, ChannelCount = 1, Source = Markup });
        string page = Render(toa with
        {
            Telescope = Markup,
            Template = Markup,
            Warnings = [Markup],
            Commands = [Markup],
            Observation = toa.Observation with { Files = [Markup] },
        });
        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain("src=\"x", page);
        Assert.Equal([Markup], All(page, "<li>(.*?)</li>"));
        Assert.Equal([Markup], All(page, "<pre>(.*?)</pre>"));
    }

    [Fact]
    public void ALongCampaignKeepsEveryArrivalTimeAndWarning()
    {
        static PulseToa Day(int day)
        {
            SimulationOptions options = new() { PulseCount = 16, ChannelCount = 1, StartMjd = 60000 + day, Seed = day };
            return Conventional(options) with { Observation = null, Windows = null, Warnings = [$"Doubt {day}."] };
        }

        PulseToa[] toas = [.. Enumerable.Range(0, 9).Select(Day)];
        string page = Render(toas);
        Assert.Equal(9, All(page, @"<td>(6000\d\.\d{15})</td>").Distinct().Count());
        Assert.All(Enumerable.Range(0, 9), day => Assert.Contains($"Doubt {day}.", page));
    }

    private static PulseToa Conventional(SimulationOptions simulation) =>
        ConventionalTimer.Measure(simulation.Observe(), new RunContext());

    private static string Render(params PulseToa[] toas) => PulseReport.Render(toas, new RunContext());

    private static string[] All(string page, string pattern) =>
        [.. Regex.Matches(page, pattern).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
}
