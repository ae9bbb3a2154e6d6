namespace PulseStates.Core.Reduction;

/// <summary>Consecutive rows or pulses, from First up to but not including End.</summary>
internal readonly record struct RowRange(int First, int End)
{
    public int Count => End - First;

    /// <summary>
    /// The rows that can be read. A piece has those of its whole too: before row 0, and after its last.
    /// </summary>
    public static RowRange Around(PulseObservation observation)
    {
        int first = -observation.FirstPulseInRoot;
        return new RowRange(first, first + observation.Root.PulseCount);
    }

    public bool Contains(int row) => row >= First && row < End;

    /// <summary>The rows that are in both. Its count is 0 if there are none.</summary>
    public RowRange Within(RowRange other)
    {
        int first = Math.Max(First, other.First);
        return new RowRange(first, Math.Max(first, Math.Min(End, other.End)));
    }
}
