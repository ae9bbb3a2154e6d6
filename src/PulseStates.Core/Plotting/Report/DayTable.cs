using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>
/// The table of a campaign's days: those that failed, then the doubtful ones, then the rest by date.
/// </summary>
internal static class DayTable
{
    public static void Write(
        HtmlPage page, Day[] days, IEnumerable<FailedDay> failures, Func<PulseToa, string?> reportOf)
    {
        Column<PulseToa>[] columns = [.. Columns([.. days.Select(day => day.Toa)])];
        TableRow RowOf(Day day) => new(
            Array.ConvertAll(columns, column => column.TextOf(day.Toa)),
            string.Join(" ", day.Reasons),
            reportOf(day.Toa));

        var failed = failures.Select(day => new TableRow([day.Name], $"No arrival time. {day.Reason}"));
        var timed = days.OrderByDescending(day => day.Reasons.Count).Select(RowOf);
        page.Table("days", [.. columns.Select(column => column.Name)], failed.Concat(timed));
    }

    /// <summary>Those that some day has a value for.</summary>
    private static IEnumerable<Column<PulseToa>> Columns(PulseToa[] toas)
    {
        bool isDated = toas.Any(toa => toa.Mjd is not null);
        yield return new("Observation", toa => toa.Name);
        if (isDated)
        {
            yield return new("Date", toa => toa.Mjd is { } mjd ? NumberText.Date(mjd) : "none");
        }

        yield return new("Offset (µs)", toa => NumberText.Offset(toa.Offset, toa.Error));
        yield return toas.All(toa => toa.ErrorKind == ToaErrorKind.Formal)
            ? new("Formal error (µs)", toa => NumberText.Rounded(toa.Error))
            : new("Error (µs)", TimingSections.ErrorText);
        if (toas.Any(Quantity.DispersionMeasure.IsIn))
        {
            yield return new(Quantity.DispersionMeasure.Label, Measure);
        }

        yield return new("S/N", toa => NumberText.Rounded(toa.SignalToNoise));
        yield return new(Quantity.Flagged.Label, toa => NumberText.Fixed(Quantity.Flagged.Of(toa), 1));
        if (toas.Any(Quantity.ShapeDeviation.IsIn))
        {
            yield return new("Shape", toa => NumberText.Rounded(Quantity.ShapeDeviation.Of(toa), 2));
        }

        if (toas.DistinctBy(toa => toa.Header.Frequencies.Sum()).Count() > 1)
        {
            yield return new("MHz", toa => Invariant($"{toa.Frequency:0.#}"));
        }

        if (isDated)
        {
            yield return new("MJD", toa => NumberText.Mjd(toa.Mjd));
        }
    }

    private static string Measure(PulseToa toa) =>
        NumberText.Offset(toa.DispersionMeasure ?? double.NaN, toa.DispersionMeasureError ?? double.NaN);
}
