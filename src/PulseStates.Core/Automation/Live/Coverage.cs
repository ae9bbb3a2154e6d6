using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Live;

/// <summary>Finds the pulses of a piece that earlier sums do not hold.</summary>
internal static class Coverage
{
    /// <summary>Whether the two hold a rotation in a channel in common.</summary>
    public static bool Overlap(StateSums a, StateSums b) => SharesBand(a, b) && (SumsMerger.HasClock(a)
        ? SumsMerger.HasClock(b) && !IsAfter(a.Frame.First, b.Frame.Last) && !IsAfter(b.Frame.First, a.Frame.Last)
        : a.Origin == b.Origin && a.FirstRow < b.FirstRow + b.Frame.RowCount && b.FirstRow < a.FirstRow + a.Frame.RowCount);

    /// <summary>Whether no row is missing between the two.</summary>
    public static bool Adjoin(StateSums earlier, StateSums later) => SumsMerger.HasClock(earlier)
        ? IsAfter(later.Frame.First, earlier.Frame.Last)
            && later.Frame.First.Epoch - earlier.Frame.Last.Epoch < 0.75 * (Math.Max(earlier.Frame.Last.Duration, earlier.Frame.Last.Period) + Math.Max(later.Frame.First.Duration, later.Frame.First.Period))
        : later.FirstRow == earlier.FirstRow + earlier.Frame.RowCount;

    /// <summary>The piece if it is all new, nothing if it is all held, and otherwise its new rows, timed again.</summary>
    public static ClusterToa[] Beyond(ClusterToa piece, IEnumerable<StateSums> held, RunContext context)
    {
        StateSums sums = SumsMerger.SumsOf(piece);
        StateSums[] overlapping = [.. held.Where(other => Overlap(sums, other)).OrderBy(other => other.Frame.First.Epoch)];
        if (overlapping.Length == 0)
        {
            return [piece];
        }

        if (piece.Observation is not { } observation || !SumsMerger.HasClock(sums))
        {
            return [];
        }

        var ranges = new List<Range>();
        int next = 0;
        foreach (StateSums other in overlapping)
        {
            ranges.Add(next..Math.Max(next, CountRows(observation, row => IsAfter(other.Frame.First, row))));
            next = Math.Max(next, CountRows(observation, row => !IsAfter(row, other.Frame.Last)));
        }

        ranges.Add(next..observation.PulseCount);
        return [.. ranges.Where(rows => rows.End.Value > rows.Start.Value).Select(rows => Retime(piece, rows, context)).OfType<ClusterToa>()];
    }

    private static ClusterToa? Retime(ClusterToa piece, Range rows, RunContext context)
    {
        try
        {
            PulseObservation part = Stretch.Of(piece.Observation!, piece.Model!, rows.Start.Value, rows.End.Value - rows.Start.Value, context.Quiet());
            return ModelTimer.Measure(part, piece.Model!, piece.Weighting!.Value, context.Apart());
        }
        catch (PulseStatesException exception) when (exception.ErrorId == Stretch.AllFlagged)
        {
            return null;
        }
    }

    /// <summary>The number of leading rows that pass the test.</summary>
    private static int CountRows(PulseObservation observation, Func<RowTiming, bool> passes)
    {
        var block = new PulseBlock(1, observation.ChannelCount, observation.BinCount);
        using IPulseReader reader = observation.Pulses.Open();
        int low = 0, high = observation.PulseCount;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            block.Load(reader, middle, 1);
            (low, high) = passes(block.Timing[0]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static bool IsAfter(RowTiming later, RowTiming earlier) => later.Epoch - earlier.Epoch >= earlier.Period / 2;

    private static bool SharesBand(StateSums a, StateSums b) =>
        Math.Abs(a.Header.CentreFrequency - b.Header.CentreFrequency) <= Math.Max(0, (a.Header.Bandwidth + b.Header.Bandwidth - a.Header.Bandwidth / a.Header.ChannelCount) / 2);
}
