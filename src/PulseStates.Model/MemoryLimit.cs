namespace PulseStates;

/// <summary>Refuses work that cannot fit in memory, before it starts.</summary>
internal static class MemoryLimit
{
    /// <summary>The share of the memory that one result may take. PowerShell and the pass need the rest.</summary>
    private const double LargestShare = 0.75;

    /// <summary>What the process may use: the machine's memory, or the cap of its container or runtime.</summary>
    public static long Bytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <param name="bytes">What the work will hold at once.</param>
    /// <param name="what">As in "the features of 1000000000 pulses".</param>
    /// <param name="label">The observation or file.</param>
    /// <param name="remedy">A sentence.</param>
    public static void Require(double bytes, string what, string? label, string remedy)
    {
        double limit = LargestShare * Bytes;
        if (bytes > limit)
        {
            string stated = $"the limit is {Size(limit)}, three quarters of what this process may use";
            string message = $"{what} would take {Size(bytes)} of memory, and {stated}. {remedy}";
            throw new PulseStatesException("LimitExceeded", message, label);
        }
    }

    /// <summary>The error for work that ran out of memory although nothing had foreseen it.</summary>
    public static PulseStatesException Exceeded(string? label, Exception cause)
    {
        const string Remedy = "Cut the data up with Split-PulseObservation, or allow more memory.";
        string message = $"needs more than the {Size(Bytes)} of memory that this process may use. {Remedy}";
        return new PulseStatesException("LimitExceeded", message, label ?? "The command", cause);
    }

    private static string Size(double bytes) => Invariant($"{bytes / (1 << 30):0.0#} GB");
}
