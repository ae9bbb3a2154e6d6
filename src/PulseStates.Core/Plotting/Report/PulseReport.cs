using System.Globalization;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>One HTML page that tells how arrival times were made: an overview if there are several observations, then the story of each.</summary>
internal static class PulseReport
{
    /// <summary>A story is about a megabyte, so a long campaign is told in full for its first observations only.</summary>
    private const int MostStories = 6;

    /// <param name="toas">At least one. Those of the same observation and steps, such as a sweep over k, make one story.</param>
    public static string Render(IReadOnlyList<PulseToa> toas, RunContext context)
    {
        ObservationStory[] stories = [.. toas.GroupBy(StoryOf).Select(group => new ObservationStory([.. group]))];
        string[] sources = [.. toas.Select(toa => toa.Source).Where(source => source.Length > 0).Distinct()];
        var page = new HtmlPage(sources.Length is > 0 and < 4 ? $"Timing report: {string.Join(", ", sources)}" : "Timing report", context);
        if (stories.Length > 1)
        {
            Overview(page, toas, stories);
        }

        foreach (var (index, story) in stories.Take(MostStories).Index())
        {
            context.Progress("Drawing the report", (double)index / Math.Min(stories.Length, MostStories));
            if (stories.Length > 1)
            {
                page.Heading(2, Invariant($"Observation {index + 1}: {story.Featured.Name}"));
            }

            story.Tell(page, stories.Length > 1 ? 3 : 2, context);
        }

        return page.ToString();
    }

    public static string Mjd(PulseToa toa) => toa.Mjd?.ToString("F15", CultureInfo.InvariantCulture) ?? "none";

    private static object StoryOf(PulseToa toa) => (ResidualsPicture.DataOf(toa), toa.Observation is { } observation ? (observation.Pulses, string.Join('|', observation.Commands)) : (object)toa);

    private static void Overview(HtmlPage page, IReadOnlyList<PulseToa> toas, ObservationStory[] stories)
    {
        page.Heading(2, "Overview");
        page.Paragraph(Invariant($"{stories.Length} observations were timed.") + (stories.Length > MostStories
            ? Invariant($" The first {MostStories} are shown step by step below. For another, make a report of its results alone.")
            : ""));
        foreach (var pulsar in toas.GroupBy(toa => toa.Source).Where(pulsar => pulsar.DistinctBy(ResidualsPicture.DataOf).Count() > 1).Take(MostStories))
        {
            page.Picture(ResidualsPicture.Draw([.. pulsar]), "Each point is an arrival time with its error. Less scatter is better; a trend comes from the ephemeris that folded the data.");
        }

        if (toas.All(toa => toa is ClusterToa { Weighting: null }) && toas.DistinctBy(ResidualsPicture.DataOf).Count() == 1)
        {
            page.Picture(ErrorCurvePicture.Draw([.. toas.Select(toa => ((ClusterToa)toa, (string?)null))]), "Each line is one treatment of the same data, and the dashes of its color its unclustered error.");
        }

        page.Table(
            stories.Select((story, index) => (Number: index + 1, Toa: story.Featured)),
            ("Observation", row => Invariant($"{row.Number}. {row.Toa.Name}")),
            ("MJD", row => Mjd(row.Toa)),
            ("Offset (µs)", row => NumberText.Offset(row.Toa.Offset, row.Toa.Error)),
            ("Error (µs)", row => NumberText.Rounded(row.Toa.Error) + (row.Toa.ErrorKind == ToaErrorKind.Formal ? " (formal)" : "")),
            ("Formal error (µs)", row => NumberText.Rounded(row.Toa.FormalError)));

        var untold = stories.Index().Skip(MostStories).SelectMany(item => item.Item.Warnings.Select(text => (Number: item.Index + 1, Text: text))).ToArray();
        if (untold.Length > 0)
        {
            page.Warnings(untold.GroupBy(warning => warning.Text, warning => warning.Number).Select(same => $"Observation {string.Join(", ", same)}: {same.Key}"));
        }
    }
}
