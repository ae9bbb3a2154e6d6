using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The report's result: the arrival time and its two kinds of error.</summary>
internal static class TimingSections
{
    public static void Summary(HtmlPage page, PulseToa toa, int resultCount)
    {
        bool isMeasured = toa.ErrorKind == ToaErrorKind.Measured;
        Card error = CardOf(isMeasured ? "Measured error" : "Error (formal only)", toa.Error);
        page.Headline([error, .. OtherErrors(toa)]);

        const string measured =
            "The measured error comes from the scatter of the data and includes jitter: it is the one to publish. " +
            "A formal error counts radiometer noise alone.";
        const string formal =
            "There were too few rows to measure the error. " +
            "It counts radiometer noise alone, and the true error may be much larger.";
        bool isSweep = resultCount > 1 && toa is ClusterToa { Weighting: null };
        string choice = Invariant($"Of the {resultCount} results, that with the least formal error is shown.");
        page.Paragraph(Wording.Join(" ", isMeasured ? measured : formal, isSweep ? choice : null));
    }

    public static void Errors(HtmlPage page, PulseToa toa, ClusterToa[] results)
    {
        ArrivalFacts(page, toa);
        if (toa is ClusterToa { Weighting: null })
        {
            page.Paragraph(
                "This is the conventional arrival time: templates made from the same pulses cannot move it, " +
                "and a lower formal error does not mean less scatter. " +
                "New-PulseStateModel learns weights that can time other observations better. " +
                "Shift, below, is how far the paper's weights would move it.");
        }

        if (results.Length > 1 && results.All(result => result.Weighting is null))
        {
            page.Picture(
                ErrorCurvePicture.Draw(results),
                "Points below the dashed line have a lower formal error than all the pulses timed as one. " +
                "This is the paper's main result.");
        }

        if (results.Length > 0)
        {
            ResultTable(page, results);
        }
    }

    /// <summary>In µs, and marked if it is only formal.</summary>
    public static string ErrorText(PulseToa toa) =>
        NumberText.Rounded(toa.Error) + (toa.ErrorKind == ToaErrorKind.Formal ? " (formal)" : "");

    private static Card CardOf(string name, double error) => new(name, NumberText.Microseconds(error));

    private static Card[] OtherErrors(PulseToa toa) => toa switch
    {
        ClusterToa { Weighting: not null } timed =>
        [
            CardOf("Conventional error", timed.ConventionalError),
            CardOf(Invariant($"Formal error, {timed.ClusterCount} states"), toa.FormalError),
        ],
        ClusterToa timed =>
        [
            CardOf(Invariant($"Formal error, k = {timed.ClusterCount}"), toa.FormalError),
            CardOf("Formal error, unclustered", timed.UnclusteredFormalError),
        ],
        _ => [CardOf("Formal error", toa.FormalError)],
    };

    private static void ArrivalFacts(HtmlPage page, PulseToa toa)
    {
        string arrival = toa.Mjd is null
            ? $"none: {toa.Header.EpochProblem ?? "the data have no usable epoch"}"
            : Invariant($"MJD {NumberText.Mjd(toa.Mjd)}, UTC at the site, at {toa.Frequency:0.###} MHz");
        string? conventional = toa is ClusterToa { Weighting: not null } timed
            ? $"{NumberText.WithError(timed.ConventionalOffset, timed.ConventionalError)} µs"
            : null;
        string? measure = toa.DispersionMeasure is { } fitted
            ? $"{NumberText.WithError(fitted, toa.DispersionMeasureError ?? double.NaN)} pc/cm³"
            : null;
        string blocks = $"blocks of {NumberText.Count(toa.BlockLength, "row")}";
        double? deviation = Quantity.ShapeDeviation.ValueOf(toa);
        page.Facts(
            ("Arrival time", arrival),
            ("Offset from the template", $"{NumberText.WithError(toa.Offset, toa.Error)} µs"),
            ("Conventional offset", conventional),
            ("Fitted dispersion measure", measure),
            ("Jitter part of the error", toa.JitterError is { } jitter ? NumberText.Microseconds(jitter) : null),
            ("Error measured on", toa.BlockLength > 0 ? blocks : null),
            ("Signal to noise", NumberText.Rounded(toa.SignalToNoise)),
            ("Shape deviation", deviation is null ? null : $"{NumberText.Rounded(deviation.Value)}; 1 is ordinary"),
            ("Reduced χ² of the fit", NumberText.Rounded(toa.GoodnessOfFit)));
    }

    private static double OverUnclustered(ClusterToa toa) => toa.FormalError / toa.UnclusteredFormalError;

    private static void ResultTable(HtmlPage page, ClusterToa[] results) => page.Table<ClusterToa>(
        results,
        new("Method", result => result.Weighting is { } weighting ? $"Model, {weighting}" : result.Algorithm),
        new("k", result => NumberText.Whole(result.ClusterCount)),
        new("Formal error (µs)", result => NumberText.Rounded(result.FormalError)),
        new("Over un\u00ADclustered", result => NumberText.Rounded(OverUnclustered(result))),
        new("Shift (µs)", result => NumberText.Rounded(result.Shift)),
        new("Error (µs)", result => NumberText.Rounded(result.Error)));
}
