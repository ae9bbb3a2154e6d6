using static System.Buffers.Binary.BinaryPrimitives;

namespace PulseStates.Core.Formats.TimerArchives;

/// <summary>Where the parts of a TIMER sub-integration lie, in bytes.</summary>
/// <param name="Summed">The leading polarizations that add up to total intensity.</param>
internal sealed record TimerLayout(
    long Start, int Channels, int Bins, int Polarizations, int Summed, bool HasProfileHeaders)
{
    public const int RowHeaderLength = 128;

    private const int ProfileHeaderLength = 24;

    public int ProfileLength => 2 * Bins + (HasProfileHeaders ? ProfileHeaderLength : 0);

    public long RowLength => FirstProfile + (long)Polarizations * Channels * ProfileLength;

    /// <summary>
    /// Before the profiles come weights, medians and bandpasses, or in the old layout a scale and offset.
    /// </summary>
    private int FirstProfile => RowHeaderLength + (HasProfileHeaders ? 4 * Channels * (1 + 2 * Polarizations) : 8);

    public long Position(int row) => Start + row * RowLength;

    /// <summary>From the start of a row.</summary>
    public int ProfileOffset(int product, int channel) => FirstProfile + (product * Channels + channel) * ProfileLength;
}

/// <summary>The header of a sub-integration. Times are in seconds.</summary>
internal readonly ref struct TimerRowFields(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Day => ReadInt32BigEndian(_bytes[12..]);

    public double DayFraction => ReadDoubleBigEndian(_bytes[16..]);

    public double Period => ReadDoubleBigEndian(_bytes[32..]);

    public double Duration => ReadDoubleBigEndian(_bytes[72..]);

    /// <summary>In the old layout only, as is the offset.</summary>
    public float SharedScale => ReadSingleBigEndian(_bytes[TimerLayout.RowHeaderLength..]);

    public float SharedOffset => ReadSingleBigEndian(_bytes[(TimerLayout.RowHeaderLength + 4)..]);
}

/// <summary>The header of a profile, in the new layout.</summary>
internal readonly ref struct TimerProfileFields(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public float Frequency => ReadSingleBigEndian(_bytes);

    public int BinCount => ReadInt32BigEndian(_bytes[4..]);

    public float Weight => ReadSingleBigEndian(_bytes[12..]);

    public float Divisor => ReadSingleBigEndian(_bytes[16..]);

    public float Offset => ReadSingleBigEndian(_bytes[20..]);
}
