namespace PulseStates;

/// <summary>
/// A reusable buffer of consecutive rows as stored: baseline in, not turned.
/// A cell is one row in one channel. Arrays run channel by channel, so a channel's rows are one time series.
/// </summary>
/// <param name="stokesCount">1 for total intensity, or 4 for I, Q, U and V from a source that has them.</param>
internal sealed class PulseBlock(int capacity, int channelCount, int binCount, int stokesCount = 1)
{
    private readonly ArraySegment<float> _samples =
        SampleArray.OnCacheLine(checked(stokesCount * capacity * channelCount * binCount));

    public int Capacity { get; } = capacity;

    public int ChannelCount { get; } = channelCount;

    public int BinCount { get; } = binCount;

    public int StokesCount { get; } = stokesCount;

    /// <summary>The index of row 0 in the observation.</summary>
    public int FirstPulse { get; private set; }

    /// <summary>The rows in use.</summary>
    public int PulseCount { get; private set; }

    /// <summary>[channel, row, bin]: total intensity. May hold NaN, which the reduction flags.</summary>
    public Span<float> Samples => StokesSamples(0);

    /// <summary>[channel, row]: the file's weight, or 0 once flagged.</summary>
    public float[] Weights { get; } = new float[capacity * channelCount];

    /// <summary>
    /// [channel, row]: a <see cref="CellFlag"/> that says why the weight is 0. Readers leave it alone.
    /// </summary>
    public byte[] Flags { get; } = new byte[capacity * channelCount];

    /// <summary>[channel, row] in MHz; zeros if unknown.</summary>
    public double[] Frequencies { get; } = new double[capacity * channelCount];

    /// <summary>[row].</summary>
    public RowTiming[] Timing { get; } = new RowTiming[capacity];

    public int Cell(int row, int channel) => channel * Capacity + row;

    /// <summary>[channel, row, bin] of one Stokes parameter: 0 to 3 for I, Q, U and V.</summary>
    public Span<float> StokesSamples(int stokes)
    {
        int length = Weights.Length * BinCount;
        return _samples.AsSpan(stokes * length, length);
    }

    public Span<float> Profile(int row, int channel, int stokes = 0) =>
        StokesSamples(stokes).Slice(Cell(row, channel) * BinCount, BinCount);

    /// <summary>One channel's rows in use, end to end.</summary>
    public Span<float> Series(int channel) => Samples.Slice(Cell(0, channel) * BinCount, PulseCount * BinCount);

    /// <summary>Copies a row, with its flags, into a block that may have fewer channels or Stokes parameters.</summary>
    public void CopyRow(int row, int firstChannel, PulseBlock target, int targetRow)
    {
        target.Timing[targetRow] = Timing[row];
        for (int channel = 0; channel < target.ChannelCount; channel++)
        {
            int from = Cell(row, firstChannel + channel), to = target.Cell(targetRow, channel);
            target.Weights[to] = Weights[from];
            target.Flags[to] = Flags[from];
            target.Frequencies[to] = Frequencies[from];
            for (int stokes = 0; stokes < target.StokesCount; stokes++)
            {
                Profile(row, firstChannel + channel, stokes).CopyTo(target.Profile(targetRow, channel, stokes));
            }
        }
    }

    /// <summary>Hands its memory on. The block may not be used afterwards.</summary>
    public void Recycle() => SampleArray.ReturnWindow(_samples.Array!);

    /// <summary>Replaces the content with rows of a source.</summary>
    public void Load(IPulseReader reader, int firstPulse, int count)
    {
        FirstPulse = firstPulse;
        PulseCount = count;
        Array.Clear(Flags);
        reader.Read(firstPulse, count, this, 0);
    }
}
