namespace PulseStates.Core.Reduction;

/// <summary>How many cells of time and frequency the dynamic spectrum has.</summary>
internal readonly record struct CellLayout(int TimeCellCount, int SubbandCount)
{
    private const double CellSeconds = 64, SubbandMegahertz = 25;
    private const int LeastSubbands = 8, MostSubbands = 32;

    /// <summary>
    /// With fewer a cell's scale would follow the pulses themselves, and take out what tells states apart.
    /// </summary>
    private const int LeastSinglePulses = 256;

    /// <summary>A cell's scale is then known to a tenth.</summary>
    private const double LeastSignalToNoise = 10;

    public static CellLayout Of(
        PulseObservation observation, NormalizationStep step, PulseLocation location, RunContext context)
    {
        ObservationHeader header = observation.Header;
        int times = Math.Min(step.TimeCellCount ?? UsualTimeCellCount(header), header.PulseCount);
        int subbands = Math.Min(step.SubbandCount ?? UsualSubbandCount(header), header.ChannelCount);
        if (times < step.TimeCellCount || subbands < step.SubbandCount)
        {
            string shape = Invariant($"{header.PulseCount} rows and {header.ChannelCount} channels");
            string cells = Invariant($"{times} by {subbands} cells");
            context.Warn($"{observation.Label}: has only {shape}, so its dynamic spectrum has {cells}.");
        }

        double squaredSignalToNoise = Math.Pow(location.CellSignalToNoise, 2) * header.PulseCount * header.ChannelCount;
        double mostCells = squaredSignalToNoise / (LeastSignalToNoise * LeastSignalToNoise);
        CellLayout layout = new CellLayout(times, subbands).MergedTo(mostCells, step);
        string counts = Invariant($"{layout.TimeCellCount} time cells and {layout.SubbandCount} sub-bands");
        context.Verbose($"{observation.Label}: the dynamic spectrum has {counts}.");
        return layout;
    }

    private static int UsualTimeCellCount(ObservationHeader header)
    {
        double rowsInCell = header.RowDuration > 0 ? Math.Round(CellSeconds / header.RowDuration) : 0;
        rowsInCell = Math.Max(rowsInCell, header.IsSinglePulse ? LeastSinglePulses : 1);
        return Math.Max(1, (int)Math.Round(header.PulseCount / rowsInCell));
    }

    private static int UsualSubbandCount(ObservationHeader header) =>
        (int)Math.Clamp(Math.Round(header.Bandwidth / SubbandMegahertz), LeastSubbands, MostSubbands);

    /// <summary>Halves the larger of the counts that the user left open, until the cells are few enough.</summary>
    private CellLayout MergedTo(double mostCells, NormalizationStep step)
    {
        int times = TimeCellCount, subbands = SubbandCount;
        while ((double)times * subbands > mostCells)
        {
            bool mayMergeTimes = step.TimeCellCount is null && times > 1;
            bool mayMergeSubbands = step.SubbandCount is null && subbands > 1;
            if (mayMergeTimes && (times >= subbands || !mayMergeSubbands))
            {
                times /= 2;
            }
            else if (mayMergeSubbands)
            {
                subbands /= 2;
            }
            else
            {
                break;
            }
        }

        return new CellLayout(times, subbands);
    }
}
