namespace PulseStates.Core.StateModels.Timing;

/// <summary>Where the rows of two sums lie against each other: by their clock, or else by their row numbers.</summary>
internal static class RowSpans
{
    /// <summary>Whether the two hold a rotation in common, whichever comes first.</summary>
    public static bool ShareRows(StateSums a, StateSums b)
    {
        if (SumsMerger.HasClock(a) && SumsMerger.HasClock(b))
        {
            return !IsAfter(a.Frame.First, b.Frame.Last) && !IsAfter(b.Frame.First, a.Frame.Last);
        }

        return a.Origin == b.Origin && a.FirstRow < EndRow(b) && b.FirstRow < EndRow(a);
    }

    /// <summary>Whether a row is of a later rotation. Half a period allows for the rounding of epochs.</summary>
    public static bool IsAfter(RowTiming later, RowTiming earlier) => later.Epoch - earlier.Epoch >= earlier.Period / 2;

    /// <summary>The number of the row that follows the last.</summary>
    public static int EndRow(StateSums sums) => sums.FirstRow + sums.Frame.RowCount;
}
