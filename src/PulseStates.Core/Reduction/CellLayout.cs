namespace PulseStates.Core.Reduction;

/// <summary>How many cells of time and frequency the dynamic spectrum has.</summary>
internal readonly record struct CellLayout(int TimeCellCount, int SubbandCount)
{
    private const double CellSeconds = 64, SubbandMegahertz = 25;

    /// <summary>With fewer single pulses a cell's scale would follow the pulses themselves, and take out what tells states apart.</summary>
    private const int LeastSinglePulses = 256;

    /// <summary>A cell's scale is then known to a tenth.</summary>
    private const double LeastSignalToNoise = 10;

    public static CellLayout Of(PulseObservation observation, NormalizationStep step, PulseLocation location, RunContext context)
    {
        ObservationHeader header = observation.Header;
        double rows = header.RowDuration > 0 ? Math.Round(CellSeconds / header.RowDuration) : 0;
        rows = Math.Max(rows, header.IsSinglePulse ? LeastSinglePulses : 1);
        int times = Math.Min(step.TimeCellCount ?? Math.Max(1, (int)Math.Round(header.PulseCount / rows)), header.PulseCount);
        int subbands = Math.Min(step.SubbandCount ?? (int)Math.Clamp(Math.Round(header.Bandwidth / SubbandMegahertz), 8, 32), header.ChannelCount);
        if (times < step.TimeCellCount || subbands < step.SubbandCount)
        {
            context.Warn(Invariant($"{observation.Label}: has only {header.PulseCount} rows and {header.ChannelCount} channels, so its dynamic spectrum has {times} by {subbands} cells."));
        }

        double cells = Math.Pow(location.CellSignalToNoise / LeastSignalToNoise, 2) * header.PulseCount * header.ChannelCount;
        while ((double)times * subbands > cells)
        {
            bool mayMergeTimes = step.TimeCellCount is null && times > 1, mayMergeSubbands = step.SubbandCount is null && subbands > 1;
            if (!mayMergeTimes && !mayMergeSubbands)
            {
                break;
            }

            (times, subbands) = mayMergeTimes && (times >= subbands || !mayMergeSubbands) ? (times / 2, subbands) : (times, subbands / 2);
        }

        context.Verbose(Invariant($"{observation.Label}: the dynamic spectrum has {times} time cells and {subbands} sub-bands."));
        return new CellLayout(times, subbands);
    }
}
