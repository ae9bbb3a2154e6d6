using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>
/// One HTML page that tells how arrival times were made. One observation is told step by step. Several get a
/// campaign's report, and while they are few, their stories after it.
/// </summary>
internal static class PulseReport
{
    /// <summary>A story is about a megabyte.</summary>
    private const int MostStories = 6;

    /// <param name="toas">At least one.</param>
    public static string Render(IReadOnlyList<PulseToa> toas, RunContext context) =>
        Render(new Campaign(toas), context);

    public static string Render(Campaign campaign, RunContext context)
    {
        IReadOnlyList<PulseToa> toas = campaign.Toas;
        ObservationStory[] stories = ObservationStory.Of(toas);
        bool isCampaign = campaign.Test is not null || HasSeveralDays(toas);
        var page = new HtmlPage(Title(isCampaign ? "Campaign report" : "Timing report", campaign), context);
        if (isCampaign)
        {
            CampaignReport.Write(page, campaign, context);
            TellEach(page, stories.Length <= MostStories ? stories : [], context);
        }
        else if (stories is [var only])
        {
            only.Tell(page, 2, context);
        }
        else
        {
            CompareTreatments(page, toas, stories);
            TellEach(page, [.. stories.Take(MostStories)], context);
        }

        return page.ToString();
    }

    public static string Title(string kind, Campaign campaign)
    {
        IEnumerable<string?> named = [.. campaign.Toas.Select(toa => toa.Source), campaign.Test?.Source];
        string?[] sources = [.. named.Where(source => !string.IsNullOrEmpty(source)).Distinct()];
        return sources.Length is > 0 and < 4 ? $"{kind}: {string.Join(", ", sources)}" : kind;
    }

    private static bool HasSeveralDays(IReadOnlyList<PulseToa> toas)
    {
        // Without dates, only their rows tell the pieces of an observation from treatments of the whole.
        static object DayOf(PulseToa toa) => toa is { Mjd: null, Observation: { } undated }
            ? (TimedData.OfAnyTreatment(toa), undated.Pulses)
            : TimedData.Of(toa);
        return toas.DistinctBy(DayOf).Count() > 1;
    }

    private static void TellEach(HtmlPage page, ObservationStory[] stories, RunContext context)
    {
        foreach (var (index, story) in stories.Index())
        {
            context.Progress("Drawing the report", (double)index / stories.Length);
            page.Heading(2, Invariant($"Observation {index + 1}: {story.Featured.Name}"));
            story.Tell(page, 3, context);
        }
    }

    /// <summary>The same data, cleaned or disturbed in several ways.</summary>
    private static void CompareTreatments(HtmlPage page, IReadOnlyList<PulseToa> toas, ObservationStory[] stories)
    {
        page.Heading(2, "Overview");
        page.Paragraph(Invariant($"The same data were timed in {stories.Length} ways."));
        if (stories.Length > MostStories)
        {
            page.Paragraph(
                Invariant($"The first {MostStories} are shown step by step below. ") +
                "For another, make a report of its results alone.");
        }

        if (toas.All(toa => toa is ClusterToa { Weighting: null }))
        {
            page.Picture(
                ErrorCurvePicture.Draw(toas.Cast<ClusterToa>()),
                "Each line is one treatment of the same data, and the dashes of its color its unclustered error.");
        }

        page.Table<(int Index, PulseToa Toa)>(
            stories.Select(story => story.Featured).Index(),
            new("Observation", row => Invariant($"{row.Index + 1}. {row.Toa.Name}")),
            new("MJD", row => NumberText.Mjd(row.Toa.Mjd)),
            new("Offset (µs)", row => NumberText.Offset(row.Toa.Offset, row.Toa.Error)),
            new("Error (µs)", row => TimingSections.ErrorText(row.Toa)),
            new("Formal error (µs)", row => NumberText.Rounded(row.Toa.FormalError)));
        page.Warnings(UntoldWarnings(stories));
    }

    private static IEnumerable<string> UntoldWarnings(ObservationStory[] stories)
    {
        List<(int Number, string Text)> warnings = [];
        foreach (var (index, story) in stories.Index().Skip(MostStories))
        {
            warnings.AddRange(story.Warnings.Select(text => (index + 1, text)));
        }

        var alike = warnings.GroupBy(warning => warning.Text, warning => warning.Number);
        return alike.Select(numbers => $"Observation {string.Join(", ", numbers)}: {numbers.Key}");
    }
}
