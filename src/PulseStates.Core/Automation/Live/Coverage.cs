using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Live;

/// <summary>Finds the pulses of a piece that earlier sums do not hold.</summary>
internal static class Coverage
{
    /// <summary>The middles of neighboring rows are one row apart. At this many, a row is missing between.</summary>
    private const double GapInRows = 1.5;

    /// <summary>Whether no row is missing between the two.</summary>
    public static bool Adjoin(StateSums earlier, StateSums later)
    {
        if (!SumsMerger.HasClock(earlier))
        {
            return later.FirstRow == RowSpans.EndRow(earlier);
        }

        RowTiming last = earlier.Frame.Last;
        RowTiming next = later.Frame.First;
        double rowSeconds = (Math.Max(last.Duration, last.Period) + Math.Max(next.Duration, next.Period)) / 2;
        return RowSpans.IsAfter(next, last) && next.Epoch - last.Epoch < GapInRows * rowSeconds;
    }

    /// <summary>The piece if it is all new, nothing if it is all held, and else its new rows, timed again.</summary>
    public static ClusterToa[] Beyond(ClusterToa piece, IEnumerable<StateSums> held, RunContext context)
    {
        StateSums sums = SumsMerger.SumsOf(piece);
        StateSums[] overlapping = [.. held.Where(other => ShareBand(sums, other) && RowSpans.ShareRows(sums, other))];
        if (overlapping.Length == 0)
        {
            return [piece];
        }

        if (piece.Observation is not { } observation || !SumsMerger.HasClock(sums))
        {
            return [];
        }

        IEnumerable<RowRange> fresh = RowsOutside(observation, overlapping).Where(rows => rows.Count > 0);
        return [.. fresh.Select(rows => Retime(piece, rows, context)).OfType<ClusterToa>()];
    }

    /// <summary>The rows before, between and after those that are held. Some of the ranges may be empty.</summary>
    private static IEnumerable<RowRange> RowsOutside(PulseObservation observation, StateSums[] held)
    {
        int next = 0;
        foreach (TimingFrame frame in held.Select(sums => sums.Frame).OrderBy(frame => frame.First.Epoch))
        {
            int firstHeld = CountRows(observation, row => RowSpans.IsAfter(frame.First, row));
            int endHeld = CountRows(observation, row => !RowSpans.IsAfter(row, frame.Last));
            yield return new RowRange(next, firstHeld - next);
            next = Math.Max(next, endHeld);
        }

        yield return new RowRange(next, observation.PulseCount - next);
    }

    private static ClusterToa? Retime(ClusterToa piece, RowRange rows, RunContext context)
    {
        try
        {
            PulseObservation whole = piece.Observation!;
            PulseObservation part = Stretch.Of(whole, rows, whole.PulseCount, piece.Model!, context.Quiet());
            return ModelTimer.Measure(part, piece.Model!, piece.Weighting!.Value, context.Apart());
        }
        catch (PulseStatesException exception) when (exception.ErrorId == Stretch.AllFlagged)
        {
            return null;
        }
    }

    /// <summary>The number of leading rows that pass the test, by bisection.</summary>
    private static int CountRows(PulseObservation observation, Func<RowTiming, bool> passes)
    {
        var block = new PulseBlock(1, observation.ChannelCount, observation.BinCount);
        using IPulseReader reader = observation.Pulses.Open();
        int low = 0;
        int high = observation.PulseCount;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            block.Load(reader, middle, 1);
            if (passes(block.Timing[0]))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>Whether the bands overlap by at least half a channel.</summary>
    private static bool ShareBand(StateSums a, StateSums b)
    {
        double distance = Math.Abs(a.Header.CentreFrequency - b.Header.CentreFrequency);
        double channelWidth = a.Header.Bandwidth / a.Header.ChannelCount;
        double reach = (a.Header.Bandwidth + b.Header.Bandwidth - channelWidth) / 2;
        return distance <= Math.Max(0, reach);
    }
}
