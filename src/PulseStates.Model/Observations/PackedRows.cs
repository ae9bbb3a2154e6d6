using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates;

/// <summary>
/// The first rows of a block, left as PSRFITS stores them: big-endian 16-bit samples, each worth sample·step + zero.
/// They take half the memory of floats, and a pass waits more for memory than for arithmetic.
/// </summary>
internal sealed class PackedRows
{
    private const int LineBytes = CacheHint.Line * sizeof(float);

    private readonly int _capacity, _binCount;
    private readonly ArraySegment<float> _memory;

    public PackedRows(int capacity, int channelCount, int binCount)
    {
        _capacity = capacity;
        _binCount = binCount;
        RowLength = checked(channelCount * ProfileLength);

        // With an odd number of lines, the same bin of consecutive rows falls in different sets of the cache.
        int lines = ((RowLength - 1) / LineBytes + 1) | 1;
        RowStride = lines * LineBytes;
        _memory = SampleArray.OnCacheLine(checked(capacity * lines * CacheHint.Line + StoredProfiles.Slack));
        Steps = new float[capacity * channelCount];
        Zeros = new float[capacity * channelCount];
    }

    /// <summary>The rows in use.</summary>
    public int Count { get; set; }

    /// <summary>[channel, row].</summary>
    public float[] Steps { get; }

    /// <summary>[channel, row].</summary>
    public float[] Zeros { get; }

    private int ProfileLength => _binCount * sizeof(short);

    private int RowLength { get; }

    private int RowStride { get; }

    private Span<byte> Bytes => MemoryMarshal.AsBytes(_memory.AsSpan());

    /// <summary>[channel, bin].</summary>
    public Span<byte> Row(int row) => Bytes.Slice(row * RowStride, RowLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredProfiles Profiles(int firstRow, int count, int channel)
    {
        int cell = channel * _capacity + firstRow;
        Span<byte> bytes = Bytes[(firstRow * RowStride + channel * ProfileLength)..];
        return new StoredProfiles(bytes, count, _binCount, RowStride, ProfileLength)
        {
            Steps = Steps.AsSpan(cell, count),
            Zeros = Zeros.AsSpan(cell, count),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(int row, int channel, Span<float> profile)
    {
        int cell = channel * _capacity + row;
        Int16Samples.Decode(Row(row)[(channel * ProfileLength)..], Steps[cell], Zeros[cell], profile, add: false);
    }

    public void Recycle() => SampleArray.ReturnWindow(_memory.Array!);
}
