using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats;

/// <summary>A file of single pulses or sub-integrations.</summary>
/// <param name="Probes">The timing of the <see cref="ProbedRows"/>, with phases counted from the first row's.</param>
internal sealed record RowFile(string Path, IPulseSource Pulses, RowTiming[] Probes) : ArchiveFile(Path)
{
    public const string NoDate = "the file has no date";

    public const string Barycentric = "the file's times are barycentric";

    public const string BeyondPredictor = "the file's predictor does not cover the rows' times";

    public override ObservationHeader Header => Pulses.Header;

    /// <summary>What the rows' phases come from; null if they are taken to be aligned as stored.</summary>
    public PhasePredictor? Predictor { get; init; }

    public RowTiming First => Probes[0];

    public RowTiming Last => Probes[^1];

    /// <summary>The rows whose times an import looks at: the first two and the last two.</summary>
    public static int[] ProbedRows(int count) =>
        count <= 4 ? [.. Enumerable.Range(0, count)] : [0, 1, count - 2, count - 1];

    /// <summary>The median, in seconds: a first or last row is often short.</summary>
    public static double TypicalDuration(RowTiming[] rows)
    {
        double[] durations = Array.ConvertAll(rows, row => row.Duration);
        Array.Sort(durations);
        return durations[durations.Length / 2];
    }
}
