namespace PulseStates;

/// <summary>
/// A reusable buffer of consecutive rows as stored: total intensity, baseline in, not turned.
/// A cell is one row in one channel. Arrays run channel by channel, so a channel's rows are one time series.
/// </summary>
internal sealed class PulseBlock(int capacity, int channelCount, int binCount)
{
    private readonly ArraySegment<float> _samples = SampleArray.OnCacheLine(checked(capacity * channelCount * binCount));

    public int Capacity { get; } = capacity;

    public int ChannelCount { get; } = channelCount;

    public int BinCount { get; } = binCount;

    /// <summary>The index of row 0 in the observation.</summary>
    public int FirstPulse { get; private set; }

    /// <summary>The rows in use.</summary>
    public int PulseCount { get; private set; }

    /// <summary>[channel, row, bin]. May hold NaN, which the reduction flags.</summary>
    public Span<float> Samples => _samples;

    /// <summary>[channel, row]: the file's weight, or 0 once flagged.</summary>
    public float[] Weights { get; } = new float[capacity * channelCount];

    /// <summary>[channel, row]: a <see cref="CellFlag"/> that says why the weight is 0. Readers leave it alone.</summary>
    public byte[] Flags { get; } = new byte[capacity * channelCount];

    /// <summary>[channel, row] in MHz; zeros if unknown.</summary>
    public double[] Frequencies { get; } = new double[capacity * channelCount];

    /// <summary>[row].</summary>
    public RowTiming[] Timing { get; } = new RowTiming[capacity];

    public int Cell(int row, int channel) => channel * Capacity + row;

    public Span<float> Profile(int row, int channel) => Samples.Slice(Cell(row, channel) * BinCount, BinCount);

    /// <summary>One channel's rows in use, end to end.</summary>
    public Span<float> Series(int channel) => Samples.Slice(Cell(0, channel) * BinCount, PulseCount * BinCount);

    /// <summary>Hands its memory on. The block may not be used afterwards.</summary>
    public void Recycle() => SampleArray.Return(_samples.Array!);

    /// <summary>Replaces the content with rows of a source.</summary>
    public void Load(IPulseReader reader, int firstPulse, int count)
    {
        FirstPulse = firstPulse;
        PulseCount = count;
        Array.Clear(Flags);
        reader.Read(firstPulse, count, this, 0);
    }
}
