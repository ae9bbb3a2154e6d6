namespace PulseStates.Core.Reduction;

/// <summary>A reusable buffer of all that a worker hands on of a task's rows.</summary>
internal sealed class SummedRows : IDisposable
{
    /// <param name="capacity">The most rows in a task.</param>
    /// <param name="sweep">Null unless rotations are gathered.</param>
    public SummedRows(PulseObservation observation, BandStrips strips, Sweep? sweep, int capacity)
    {
        Sums = new StripSums(capacity + (sweep?.LongestReach.Span ?? 0), strips, observation.BinCount);
        Notes = new RowNotes(capacity, observation.ChannelCount);
        Ends = sweep is null ? null : WeightedRows.Pair(observation, strips.StokesCount);
    }

    /// <summary>What the rows give to each pulse that they reach. For streamed rows other tasks give more.</summary>
    public StripSums Sums { get; }

    public RowNotes Notes { get; }

    /// <summary>The first row and the last, whose cells may run on from or into another task's.</summary>
    public WeightedRows? Ends { get; }

    /// <summary>Of the samples that the constructor makes room for.</summary>
    public static long Bytes(PulseObservation observation, BandStrips strips, Sweep? sweep, int capacity)
    {
        long sumCount = (long)(capacity + (sweep?.LongestReach.Span ?? 0)) * strips.Count;
        long endCount = sweep is null ? 0 : 2 * observation.ChannelCount;
        return (sumCount + endCount) * strips.StokesCount * observation.BinCount * sizeof(float);
    }

    public void Dispose()
    {
        Sums.Dispose();
        Ends?.Block.Recycle();
    }
}
