using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Counts rotations between rows whose times are known.</summary>
internal static class RowClock
{
    private const int MostAnchors = 128;

    /// <summary>The part of a turn by which a later row's phase is ahead of what an earlier row's would have become; 0 if it may be none.</summary>
    public static double PhaseStep(RowTiming earlier, RowTiming later)
    {
        double turns = Turns(earlier, later), step = Circular.Nearest(turns + earlier.Phase - later.Phase, 1);

        // Between the rows the period is known only to lie between theirs.
        return Math.Abs(step) > 1e-6 + Math.Abs(turns * (later.Period / earlier.Period - 1)) / 2 ? step : 0;
    }

    /// <summary>The time of any row, from a cubic through the anchors to each side of it.</summary>
    public static RowTiming At(RowAnchor[] anchors, int row)
    {
        int next = Array.FindIndex(anchors, anchor => anchor.Row >= row);
        if (next <= 0 || anchors[next].Row == row || !(anchors[next].Timing.Period > 0))
        {
            return anchors[next < 0 ? ^1 : next].Timing;
        }

        var (before, after) = (anchors[next - 1], anchors[next]);
        (RowTiming a, RowTiming b) = (before.Timing, after.Timing);
        double turns = Math.Round(Turns(a, b) + a.Phase - b.Phase) + b.Phase - a.Phase, whole = Math.Round(turns * (row - before.Row) / (after.Row - before.Row));
        double x = turns > 0 ? whole / turns : 0, rest = b.Epoch - a.Epoch - turns * (a.Period + b.Period) / 2;
        double seconds = whole * (a.Period + x * (b.Period - a.Period) / 2) + rest * x * x * (3 - 2 * x);
        return a with { Epoch = a.Epoch + seconds, Period = a.Period + x * (b.Period - a.Period) };
    }

    /// <summary>Keeps the first, the last, and the others about evenly.</summary>
    public static RowAnchor[] Thin(RowAnchor[] anchors) => anchors.Length <= MostAnchors
        ? anchors
        : [.. anchors[..^1].DistinctBy(anchor => (long)anchor.Row * (MostAnchors / 2) / anchors[^1].Row), anchors[^1]];

    private static double Turns(RowTiming earlier, RowTiming later) => 2 * (later.Epoch - earlier.Epoch) / (earlier.Period + later.Period);
}
