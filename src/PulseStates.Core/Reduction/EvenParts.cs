namespace PulseStates.Core.Reduction;

/// <summary>Divides rows or channels into runs whose lengths differ by one at most.</summary>
internal static class EvenParts
{
    /// <summary>Where a part starts. The part after the last starts at <paramref name="length"/>.</summary>
    public static int Start(int part, int partCount, int length) => (int)((long)part * length / partCount);

    /// <summary>The part that holds an index.</summary>
    public static int Holding(int index, int partCount, int length) =>
        (int)((((long)index + 1) * partCount - 1) / length);
}
