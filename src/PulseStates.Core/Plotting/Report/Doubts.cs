using System.Text.RegularExpressions;
using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Plotting.Report;

/// <summary>A kind of warning that most days gave.</summary>
/// <param name="Variants">Each day's own words, if their figures differ; else empty.</param>
internal sealed record CommonWarning(string Summary, string[] Variants);

/// <summary>Gives each day of a campaign the reasons to doubt it, the gravest first.</summary>
internal static partial class Doubts
{
    private const double OutlierSigmas = 5;
    private const double LeastSignalToNoise = 8;
    private const double MostErrorOverMedian = 5;
    private const double MostFlaggedAboveMedian = 0.25;

    // A warning that more than half the days give, and so many at least, is about the campaign and not about
    // a day.
    private const int LeastDaysForCommonWarning = 3;

    /// <summary>The same in words, for the page.</summary>
    public static string[] Rules { get; } =
    [
        Invariant($"Its offset or DM is over {OutlierSigmas} σ from the trend of its neighbors."),
        Invariant($"Its shape deviation is over {ShapeMeter.Doubtful}."),
        Invariant($"Its S/N is under {LeastSignalToNoise}."),
        Invariant($"Its error is over {MostErrorOverMedian} times the median."),
        Invariant($"Its flagged part is over {100 * MostFlaggedAboveMedian} percentage points above the median."),
        "Unlike most days, it gave a warning, or has no date, or has no measured error.",
    ];

    /// <summary>Fills the days' reasons, and gives the warnings that are common to most of them.</summary>
    public static List<CommonWarning> Find(CampaignDays campaign)
    {
        AddOutliers(campaign.Offsets(), "offset", "µs");
        AddOutliers(campaign.Measures(), "DM", "pc/cm³");
        var usual = new UsualDay(campaign.Toas);
        foreach (Day day in campaign.Days)
        {
            day.Reasons.AddRange(ReasonsAgainst(day.Toa, usual));
        }

        return AddWarnings(campaign.Days);
    }

    private static void AddOutliers((Day Day, Point Point)[] series, string name, string unit)
    {
        Point[] departures = Neighbors.Departures([.. series.Select(item => item.Point)]);
        foreach (var (index, departure) in departures.Index())
        {
            double sigmas = Math.Abs(departure.Y) / departure.Error;
            if (departure.Error > 0 && sigmas > OutlierSigmas)
            {
                string size = Invariant($"{NumberText.Rounded(departure.Y)} {unit} ({sigmas:0.#} σ)");
                series[index].Day.Reasons.Add($"Its {name} is {size} from the trend of its neighbors.");
            }
        }
    }

    private static IEnumerable<string> ReasonsAgainst(PulseToa toa, UsualDay usual)
    {
        if (!double.IsFinite(toa.Offset + toa.Error))
        {
            yield return "Its fit gave no offset or no error.";
        }

        if (Quantity.ShapeDeviation.ValueOf(toa) is > ShapeMeter.Doubtful and var deviation)
        {
            yield return Invariant($"Its profile is unlike the model's: the shape deviation is {deviation:0.0}.");
        }

        if (toa.SignalToNoise < LeastSignalToNoise)
        {
            yield return Invariant($"Its S/N is only {toa.SignalToNoise:0.0}.");
        }

        if (usual.Error > 0 && toa.Error > MostErrorOverMedian * usual.Error)
        {
            yield return Invariant($"Its error is {toa.Error / usual.Error:0.#} times the median.");
        }

        if (toa.FlaggedFraction > usual.FlaggedFraction + MostFlaggedAboveMedian)
        {
            string flagged = NumberText.Percent(toa.FlaggedFraction);
            string median = NumberText.Percent(usual.FlaggedFraction);
            yield return $"{flagged} of it is flagged, and {median} of a usual day.";
        }

        if (usual.HasMeasuredError && toa.ErrorKind == ToaErrorKind.Formal)
        {
            yield return "Its error is only formal, and leaves out jitter.";
        }

        if (usual.HasDate && toa.Mjd is null)
        {
            yield return "It has no date, and so gives no arrival time.";
        }
    }

    private static List<CommonWarning> AddWarnings(Day[] days)
    {
        List<CommonWarning> common = [];
        static (Day Day, string Text) WarningOf(Day day, string text) => (day, Unlabelled(text, day.Toa));
        var warnings = days.SelectMany(day => day.Warnings, WarningOf);
        foreach (var alike in warnings.GroupBy(warning => Number().Replace(warning.Text, "#")))
        {
            int count = alike.Select(warning => warning.Day).Distinct(ReferenceEqualityComparer.Instance).Count();
            if (count >= LeastDaysForCommonWarning && 2 * count > days.Length)
            {
                common.Add(Summed([.. alike], Invariant($"{count:N0} of {days.Length:N0} days")));
                continue;
            }

            foreach (var (day, text) in alike)
            {
                day.Reasons.Add(text);
            }
        }

        return common;
    }

    private static CommonWarning Summed((Day Day, string Text)[] alike, string share)
    {
        string first = alike[0].Text;
        if (alike.All(warning => warning.Text == first))
        {
            return new CommonWarning($"On {share}: {first}", []);
        }

        string[] variants = Array.ConvertAll(alike, warning => $"{warning.Day.Toa.Name}: {warning.Text}");
        return new CommonWarning($"On {share}, with other figures on each: {first}", variants);
    }

    /// <summary>Without the name of its observation, where it starts with that.</summary>
    private static string Unlabelled(string warning, PulseToa toa)
    {
        string?[] names = [toa.Observation?.Label, toa.Name, toa.Source];
        int colon = warning.IndexOf(": ", StringComparison.Ordinal);
        string label = warning[..Math.Max(0, colon)];
        bool isLabelled = names.Any(name => name?.Length > 0 && label.Contains(name, StringComparison.Ordinal));
        string text = isLabelled ? warning[(colon + 2)..] : warning;
        return text.Length > 0 ? char.ToUpperInvariant(text[0]) + text[1..] : text;
    }

    [GeneratedRegex(@"-?\d[\d.,]*(e-?\d+)?")]
    private static partial Regex Number();

    /// <summary>What the median day is like.</summary>
    private sealed class UsualDay(PulseToa[] toas)
    {
        public double Error { get; } = Interval.Median(toas.Select(toa => toa.Error));

        public double FlaggedFraction { get; } = Interval.Median(toas.Select(toa => toa.FlaggedFraction));

        public bool HasMeasuredError { get; } = Most(toas, toa => toa.ErrorKind != ToaErrorKind.Formal);

        public bool HasDate { get; } = Most(toas, toa => toa.Mjd is not null);

        private static bool Most(PulseToa[] all, Func<PulseToa, bool> holds) => 2 * all.Count(holds) >= all.Length;
    }
}
