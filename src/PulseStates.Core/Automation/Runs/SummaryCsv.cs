using System.Globalization;
using System.Text.RegularExpressions;
using PulseStates.Core.Automation.Training;

namespace PulseStates.Core.Automation.Runs;

/// <summary>
/// A row for each result, and one for each observation or file that has none. Columns are named as the properties of a
/// ClusterToa. New ones go at the end, for readers that count columns.
/// </summary>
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
        ("Algorithm", row => row.Clustered?.Algorithm),
        ("ClusterCount", row => row.Clustered?.ClusterCount),
        ("UnclusteredFormalError", row => row.Clustered?.UnclusteredFormalError),
        ("WeightedOffset", row => row.Clustered?.WeightedOffset),
        ("Shift", row => row.Clustered?.Shift),
        ("ConventionalOffset", row => row.Clustered?.ConventionalOffset),
        ("ConventionalError", row => row.Clustered?.ConventionalError),
        ("Weighting", row => row.Clustered?.Weighting),
        ("Report", row => row.Line?.Report),
        ("Warnings", row => string.Join(" | ", row.Line?.Record?.Warnings ?? [])),
        ("Failure", row => string.Join(" | ", row.Errors)),
        ("DispersionMeasure", row => row.Toa?.DispersionMeasure),
        ("DispersionMeasureError", row => row.Toa?.DispersionMeasureError),
        ("FlaggedFraction", row => row.Toa?.FlaggedFraction),
        ("ShapeDeviation", row => row.Clustered?.ShapeDeviation),
        ("Role", row => row.Role),
    ];

    /// <param name="training">Tells which days the model has seen; null if the run trained none.</param>
    public static string Text(LedgerLine[] lines, PulseStatesException[] inputErrors, TrainingPlan? training)
    {
        Dictionary<string, DayRole> roles = training?.RoleOfEachFile() ?? [];
        IEnumerable<Row> rows = lines.SelectMany(line => RowsOf(line, roles)).Concat(inputErrors.Select(RowOf));
        return Line(Columns.Select(column => column.Name)) + string.Concat(rows.Select(LineOf));
    }

    private static IEnumerable<Row> RowsOf(LedgerLine line, Dictionary<string, DayRole> roles)
    {
        FileStamp? used = Array.Find(line.Observation.Files, file => roles.ContainsKey(file.Path));
        DayRole? role = used is null ? null : roles[used.Path];
        var row = new Row(line.Observation.Name, line.Errors) { Line = line, Role = role };
        return line.Toas.Select(stored => row with { Toa = stored.Toa }).DefaultIfEmpty(row);
    }

    private static Row RowOf(PulseStatesException error) => new(Path.GetFileName(error.Path) ?? "", [error.Message]);

    private static string LineOf(Row row) => Line(Columns.Select(column => Cell(column.Value(row))));

    private static string Line(IEnumerable<string> cells) => string.Join(',', cells) + "\n";

    private static string Cell(object? value) => value switch
    {
        null or "" or double.NaN or double.PositiveInfinity or double.NegativeInfinity => "",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Quoted((string)value),
    };

    private static string Quoted(string text)
    {
        string oneLine = Control().Replace(text, " ");
        string harmless = FormulaStart().Replace(oneLine, "'");
        return $"\"{harmless.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    [GeneratedRegex(@"\p{Cc}")]
    private static partial Regex Control();

    /// <summary>
    /// Where a cell would begin a formula. A spreadsheet that expects semicolons begins one after each, in quotes too.
    /// </summary>
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[-=+@－＝＋＠])""")]
    private static partial Regex FormulaStart();

    private sealed record Row(string Name, string[] Errors)
    {
        public LedgerLine? Line { get; init; }

        public PulseToa? Toa { get; init; }

        public ClusterToa? Clustered => Toa as ClusterToa;

        public DayRole? Role { get; init; }
    }
}
