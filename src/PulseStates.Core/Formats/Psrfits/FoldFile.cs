using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Opens fold-mode PSRFITS, from its headers and the times of its first and last rows.</summary>
internal static class FoldFile
{
    /// <summary>The logical keyword with which an exported file admits that its epochs give no arrival times.</summary>
    public const string NoArrivalTimesKey = "NO_TOAS";

    private const int LongestRow = 1 << 30;

    public static RowFile Open(InputFile file, PsrfitsMetadata metadata)
    {
        FitsTable table = metadata.Subint;
        (int channels, int bins) = Limits.Shape(file.Path, metadata.ChannelCount, metadata.Size("NBIN"));
        int rows = Limits.Count(file.Path, "rows", table.RowCount, Limits.Rows);
        Limits.Count(file.Path, "bytes in a row", table.RowLength, LongestRow);
        FitsColumn data = table.RequiredNumbers("DATA", (long)channels * bins * metadata.PolarizationCount);
        var columns = new SubintColumns(metadata);

        double Cell(int row, FitsColumn? column) => column is null ? 0 : table.ReadCell(file, row, column)[0];
        (double Offset, double Duration, double Period) Times(int row) => (Cell(row, columns.Time), Cell(row, columns.Duration), Cell(row, columns.Period));
        (double Offset, double Duration, double Period)[] probes = [.. RowFile.ProbedRows(rows).Select(Times)];

        PhasePredictor? predictor = metadata.ReadPredictor();
        var clock = new FoldClock(file.Path, metadata.Start ?? default, table.Header.Text("EPOCHS").ToUpperInvariant(), predictor);
        bool isCovered = predictor is null || probes.All(probe => clock.Covers(probe.Offset, probe.Duration));
        string? problem =
            metadata.Start is null ? RowFile.NoDate
            : metadata.Primary.Text(NoArrivalTimesKey) == "T" ? "the file was made from data whose times gave none"
            : table.Header.Text("INT_TYPE").ToUpperInvariant() is not ("" or "TIME") ? "the rows are not in time order (INT_TYPE)"
            : columns.Time is null ? "the rows have no times (OFFS_SUB)"
            : !isCovered ? "the file's predictor does not cover the rows' times"
            : predictor is { IsBarycentric: true } ? RowFile.Barycentric
            : null;

        RowTiming Timing((double Offset, double Duration, double Period) probe) => clock.Timing(probe.Offset, probe.Duration, probe.Period);
        clock = problem is null ? clock with { FirstPhase = Timing(probes[0]).Phase } : clock with { Predictor = null };
        RowTiming[] timings = [.. probes.Select(Timing)];
        double binsPerTurn = metadata.History("NBIN_PRD") ?? 0;
        ObservationHeader header = metadata.Describe("PSRFITS fold mode", rows, bins) with
        {
            DispersionMeasure = metadata.StatedDispersionMeasure() ?? metadata.ImpliedDispersionMeasure(),
            IsDedispersed = metadata.History("DEDISP") == 1,
            Period = timings[0].Period > 0 ? timings[0].Period : isCovered ? predictor?.At(timings[0].Epoch).Period : predictor?.NominalPeriod,
            TurnFraction = binsPerTurn > bins ? bins / binsPerTurn : 1,
            RowDuration = timings.Select(timing => timing.Duration).Order().ElementAt(timings.Length / 2),
            Start = metadata.Start is null ? null : timings[0].Epoch,
            EpochProblem = problem,
        };
        return new RowFile(file.Path, new FoldSource(header, file.Stamp, columns, data, clock), timings) { Predictor = clock.Predictor };
    }
}
