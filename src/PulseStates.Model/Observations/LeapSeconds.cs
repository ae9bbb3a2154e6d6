namespace PulseStates;

/// <summary>
/// The seconds that have been added to UTC. A new one, announced in IERS Bulletin C, is one more entry.
/// </summary>
internal static class LeapSeconds
{
    /// <summary>The MJD of the day after each, from 1972 July 1 to 2017 January 1.</summary>
    private static readonly int[] DaysAfter =
    [
        41499, 41683, 42048, 42413, 42778, 43144, 43509, 43874, 44239, 44786, 45151, 45516, 46247, 47161,
        47892, 48257, 48804, 49169, 49534, 50083, 50630, 51179, 53736, 54832, 56109, 57204, 57754,
    ];

    /// <summary>How many lie between the starts of two days; negative if the second day is the earlier.</summary>
    public static int Between(int firstDay, int secondDay) =>
        firstDay == secondDay ? 0 : Before(secondDay) - Before(firstDay);

    private static int Before(int day)
    {
        int count = DaysAfter.Length;
        while (count > 0 && DaysAfter[count - 1] > day)
        {
            count--;
        }

        return count;
    }
}
