using PulseStates.Core.Formats.Joining;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>Gives the time of any row from a few whose times are known.</summary>
internal static class RowClock
{
    private const int MostAnchors = 128;

    /// <summary>From a cubic through the anchors to each side of it.</summary>
    public static RowTiming At(RowAnchor[] anchors, int row)
    {
        int next = Array.FindIndex(anchors, anchor => anchor.Row >= row);
        if (next <= 0 || anchors[next].Row == row || !(anchors[next].Timing.Period > 0))
        {
            return anchors[next < 0 ? ^1 : next].Timing;
        }

        RowTiming before = anchors[next - 1].Timing;
        RowTiming after = anchors[next].Timing;
        double phaseChange = after.Phase - before.Phase;
        double turns = Math.Round(TurnCount.Between(before, after).Turns - phaseChange) + phaseChange;
        int rowsBetween = anchors[next].Row - anchors[next - 1].Row;
        double wholeTurns = Math.Round(turns * (row - anchors[next - 1].Row) / rowsBetween);
        double along = turns > 0 ? wholeTurns / turns : 0;

        // The period changes steadily, and what that leaves of the time between the anchors is eased in.
        double period = double.Lerp(before.Period, after.Period, along);
        double unexplained = after.Epoch - before.Epoch - turns * (before.Period + after.Period) / 2;
        double seconds = wholeTurns * (before.Period + period) / 2 + unexplained * along * along * (3 - 2 * along);
        return before with { Epoch = before.Epoch + seconds, Period = period };
    }

    /// <summary>Keeps the first, the last, and the others about evenly.</summary>
    public static RowAnchor[] Thin(RowAnchor[] anchors)
    {
        long Slot(RowAnchor anchor) => (long)anchor.Row * (MostAnchors / 2) / anchors[^1].Row;
        return anchors.Length <= MostAnchors ? anchors : [.. anchors[..^1].DistinctBy(Slot), anchors[^1]];
    }
}
