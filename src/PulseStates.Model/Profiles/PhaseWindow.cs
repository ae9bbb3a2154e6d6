namespace PulseStates;

/// <summary>A run of phase bins, both ends included. It wraps round the profile's end if End is below Start.</summary>
public sealed record PhaseWindow
{
    internal PhaseWindow(int start, int length, int binCount)
    {
        Start = (start % binCount + binCount) % binCount;
        Length = Math.Min(length, binCount);
        BinCount = binCount;
    }

    /// <summary>The first bin.</summary>
    public int Start { get; }

    /// <summary>The last bin.</summary>
    public int End => (Start + Length - 1) % BinCount;

    /// <summary>The number of bins.</summary>
    public int Length { get; }

    internal int BinCount { get; }

    /// <summary>Whether a bin lies in the window.</summary>
    public bool Contains(int bin) => ((bin - Start) % BinCount + BinCount) % BinCount < Length;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"[{Start}, {End}]");

    internal IEnumerable<int> Bins() => Enumerable.Range(Start, Length).Select(bin => bin % BinCount);
}
