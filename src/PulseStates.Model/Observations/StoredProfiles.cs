using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates;

/// <summary>
/// Consecutive rows of one channel where they lie in memory: as floats, or as <see cref="PackedRows"/>.
/// </summary>
/// <param name="bytes">From the first sample on.</param>
/// <param name="rowStride">Bytes from one profile to the next.</param>
/// <param name="channelStride">Bytes from a profile to that of the same row in the next channel.</param>
internal readonly ref struct StoredProfiles(
    ReadOnlySpan<byte> bytes, int count, int binCount, int rowStride, nint channelStride)
{
    /// <summary>Samples that may be read past any profile of a block, which spares a loop for the tail.</summary>
    public const int Slack = 32;

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public int Count { get; } = count;

    public int BinCount { get; } = binCount;

    public int RowStride { get; } = rowStride;

    public nint ChannelStride { get; } = channelStride;

    /// <summary>[profile]; empty for floats.</summary>
    public ReadOnlySpan<float> Steps { get; init; }

    /// <summary>[profile]; empty for floats.</summary>
    public ReadOnlySpan<float> Zeros { get; init; }

    public bool IsPacked => !Steps.IsEmpty;

    /// <summary>Bytes in a sample.</summary>
    public int Width => IsPacked ? sizeof(short) : sizeof(float);

    public float this[int profile, int bin]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ReadOnlySpan<byte> sample = Bytes[(profile * RowStride + bin * Width)..];
            return IsPacked
                ? float.MultiplyAddEstimate(BinaryPrimitives.ReadInt16BigEndian(sample), Steps[profile], Zeros[profile])
                : MemoryMarshal.Read<float>(sample);
        }
    }

    /// <summary>Profiles of floats that lie end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StoredProfiles Of(ReadOnlySpan<float> samples, int count, int binCount, nint channelStride = 0)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(samples[..(count * binCount)]);
        return new StoredProfiles(bytes, count, binCount, binCount * sizeof(float), channelStride);
    }
}
