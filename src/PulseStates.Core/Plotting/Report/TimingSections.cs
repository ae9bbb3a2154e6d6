using System.Text.RegularExpressions;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The report's result: the arrival time, its two kinds of error, and how to get it again.</summary>
internal static partial class TimingSections
{
    public static void Summary(HtmlPage page, PulseToa toa, int resultCount)
    {
        (string, string) error = (toa.ErrorKind == ToaErrorKind.Measured ? "Measured error" : "Error (formal only)", Microseconds(toa.Error));
        page.Headline(toa switch
        {
            ClusterToa { Weighting: not null } timed =>
                [error, ("Conventional error", Microseconds(timed.ConventionalError)), (Invariant($"Formal error, {timed.ClusterCount} states"), Microseconds(toa.FormalError))],
            ClusterToa timed =>
                [error, (Invariant($"Formal error, k = {timed.ClusterCount}"), Microseconds(toa.FormalError)), ("Formal error, unclustered", Microseconds(timed.UnclusteredFormalError))],
            _ => [error, ("Formal error", Microseconds(toa.FormalError))],
        });
        page.Paragraph((toa.ErrorKind == ToaErrorKind.Measured
            ? "The measured error comes from the scatter of the data and includes jitter: it is the one to publish. A formal error counts radiometer noise alone."
            : "There were too few rows to measure the error. It counts radiometer noise alone, and the true error may be much larger.") +
            (resultCount > 1 && toa is ClusterToa { Weighting: null } ? Invariant($" Of the {resultCount} results, the pictures show the one with the least formal error.") : ""));
    }

    public static void Errors(HtmlPage page, PulseToa toa, ClusterToa[] results)
    {
        var timed = toa as ClusterToa;
        page.Facts(
            ("Arrival time", toa.Mjd is null ? "none: " + (toa.Header.EpochProblem ?? "the data have no usable epoch") : Invariant($"MJD {PulseReport.Mjd(toa)}, UTC at the site, at {toa.Frequency:0.###} MHz")),
            ("Offset from the template", $"{NumberText.Offset(toa.Offset, toa.Error)} ± {NumberText.Offset(toa.Error, toa.Error)} µs"),
            ("Conventional offset", timed?.Weighting is null ? null
                : $"{NumberText.Offset(timed.ConventionalOffset, timed.ConventionalError)} ± {NumberText.Offset(timed.ConventionalError, timed.ConventionalError)} µs"),
            ("Jitter part of the error", toa.JitterError is { } jitter ? Microseconds(jitter) : null),
            ("Error measured on", toa.BlockLength > 0 ? $"blocks of {NumberText.Count(toa.BlockLength, "row")}" : null),
            ("Signal to noise", NumberText.Rounded(toa.SignalToNoise)),
            ("Reduced χ² of the fit", NumberText.Rounded(toa.GoodnessOfFit)));
        if (timed is { Weighting: null })
        {
            page.Paragraph("This is the conventional arrival time: templates made from the same pulses cannot move it, and a lower formal error does not mean less scatter. " +
                "New-PulseStateModel learns weights that can time other observations better. Shift, below, is how far the paper's weights would move it.");
        }

        if (results.Length > 1 && results.All(result => result.Weighting is null))
        {
            page.Picture(
                ErrorCurvePicture.Draw([.. results.Select(result => (result, (string?)null))]),
                "Points below the dashed line have a lower formal error than all the pulses timed as one. This is the paper's main result.");
        }

        if (results.Length > 0)
        {
            page.Table(
                results,
                ("Method", result => result.Weighting is { } weighting ? $"Model, {weighting}" : result.Algorithm),
                ("k", result => Invariant($"{result.ClusterCount}")),
                ("Formal error (µs)", result => NumberText.Rounded(result.FormalError)),
                ("Over un\u00ADclustered", result => NumberText.Rounded(result.FormalError / result.UnclusteredFormalError)),
                ("Shift (µs)", result => NumberText.Rounded(result.Shift)),
                ("Error (µs)", result => NumberText.Rounded(result.Error)));
        }
    }

    public static void Commands(HtmlPage page, PulseToa[] toas)
    {
        // Results that differ in k alone come from one pipeline.
        string[] pipelines = [.. toas
            .Where(toa => toa.Commands.Length > 0)
            .GroupBy(toa => Pipeline(toa, "k"))
            .Select(same => Pipeline(same.First(), string.Join(", ", same.OfType<ClusterToa>().Select(toa => Count().Match(toa.Clustering?.Command ?? "").Value).Distinct())))];
        page.Paragraph(pipelines.Length == 0 ? "No commands were recorded for this result."
            : (toas.Any(toa => toa.Commands is [.., "Merge-ClusterToa"]) ? "These made the first piece. Send every piece to the last of them to get the same result again." : "These give the same results again.") +
                (toas.Any(toa => toa is ClusterToa { Weighting: not null }) ? " First read the state model into $model with Import-PulseStateModel." : "") +
                (toas.Any(toa => toa is ClusterToa { Clustering.Algorithm: "Label" }) ? " First put your own labels into $labels." : ""));
        Array.ForEach(pipelines, page.Code);
    }

    private static string Pipeline(PulseToa toa, string counts) =>
        string.Join(" |\n    ", toa.Commands.Select(command => command == (toa as ClusterToa)?.Clustering?.Command ? Count().Replace(command, counts) : command));

    [GeneratedRegex(@"(?<=-ClusterCount )\d+")]
    private static partial Regex Count();

    private static string Microseconds(double value) => $"{NumberText.Rounded(value)} µs";
}
