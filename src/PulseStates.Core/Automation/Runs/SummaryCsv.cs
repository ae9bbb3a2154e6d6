using System.Globalization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.Automation.Runs;

/// <summary>A row for each result, and one for each observation or file that has none. Columns are named as the properties of a ClusterToa.</summary>
internal static partial class SummaryCsv
{
    private static readonly (string Name, Func<Row, object?> Value)[] Columns =
    [
        ("Name", row => row.Name),
        ("Source", row => row.Line?.Observation.Source),
        ("Status", row => row.Line?.Status ?? ObservationStatus.Failed),
        ("Mjd", row => row.Toa?.Mjd),
        ("Frequency", row => row.Toa?.Frequency),
        ("Offset", row => row.Toa?.Offset),
        ("Error", row => row.Toa?.Error),
        ("ErrorKind", row => row.Toa?.ErrorKind),
        ("FormalError", row => row.Toa?.FormalError),
        ("JitterError", row => row.Toa?.JitterError),
        ("SignalToNoise", row => row.Toa?.SignalToNoise),
        ("PulseCount", row => row.Toa?.PulseCount),
        ("Duration", row => row.Toa?.Duration),
        ("Algorithm", row => row.Toa?.Algorithm),
        ("ClusterCount", row => row.Toa?.ClusterCount),
        ("UnclusteredFormalError", row => row.Toa?.UnclusteredFormalError),
        ("WeightedOffset", row => row.Toa?.WeightedOffset),
        ("Shift", row => row.Toa?.Shift),
        ("ConventionalOffset", row => row.Toa?.ConventionalOffset),
        ("ConventionalError", row => row.Toa?.ConventionalError),
        ("Weighting", row => row.Toa?.Weighting),
        ("Report", row => row.Line?.Report),
        ("Warnings", row => string.Join(" | ", row.Line?.Record?.Warnings ?? [])),
        ("Failure", row => string.Join(" | ", row.Errors)),
    ];

    public static string Text(LedgerLine[] lines, PulseStatesException[] inputErrors)
    {
        IEnumerable<Row> rows = lines
            .SelectMany(line => (line.Record?.Toas ?? []).DefaultIfEmpty(), (line, toa) => new Row(line.Observation.Name, line, toa, line.Record?.Errors ?? []))
            .Concat(inputErrors.Select(error => new Row(Path.GetFileName(error.Path) ?? "", null, null, [error.Message])));
        return string.Concat(rows.Select(row => Columns.Select(column => Cell(column.Value(row))))
            .Prepend(Columns.Select(column => column.Name))
            .Select(cells => string.Join(',', cells) + "\n"));
    }

    internal static string Cell(object? value) => value switch
    {
        null or "" or double.NaN or double.PositiveInfinity or double.NegativeInfinity => "",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => $"\"{FormulaStart().Replace(Control().Replace((string)value, " "), "'").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
    };

    [GeneratedRegex(@"\p{Cc}")]
    private static partial Regex Control();

    /// <summary>Where a cell would begin a formula. A spreadsheet that expects semicolons begins a cell after each, quotes or not.</summary>
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[-=+@－＝＋＠])""")]
    private static partial Regex FormulaStart();

    private sealed record Row(string Name, LedgerLine? Line, ToaRow? Toa, string[] Errors);
}
