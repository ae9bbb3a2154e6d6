namespace PulseStates.Core.Formats.Input;

/// <summary>
/// Tells of a leap second in an observation. It is counted, but what wrote the files may not have done so.
/// </summary>
internal static class LeapSecondNote
{
    /// <summary>A sentence to follow the first file's name; null if there is no leap second.</summary>
    public static string? Of(IPulseSource pulses)
    {
        ObservationHeader header = pulses.Header;
        if (header is not { Start: { } start, EpochProblem: null })
        {
            return null;
        }

        // The last row is read only if a leap second is near.
        double length = header.PulseCount * header.RowDuration;
        int days = (int)Math.Min(length / Epoch.SecondsPerDay, Limits.LastMjd) + 1;
        if (LeapSeconds.Between(start.Day - 1, start.Day + days) == 0)
        {
            return null;
        }

        // A row's epoch may lie anywhere in it.
        Epoch from = start + -header.RowDuration;
        Epoch to = LastEpoch(pulses) + header.RowDuration;
        if (LeapSeconds.Between(from.Day, to.Day) <= 0)
        {
            return null;
        }

        return Invariant($"runs through the leap second before MJD {to.Day}. Times after it are the start plus the ")
            + "time that has passed, less that second. A predictor fitted across it, or rows that were added from "
            + "files on both sides, may put the pulses after it out of phase.";
    }

    private static Epoch LastEpoch(IPulseSource pulses)
    {
        ObservationHeader header = pulses.Header;
        var block = new PulseBlock(1, header.ChannelCount, header.BinCount);
        using IPulseReader reader = pulses.Open();
        block.Load(reader, header.PulseCount - 1, 1);
        return block.Timing[0].Epoch;
    }
}
