using System.Runtime.CompilerServices;

namespace PulseStates;

/// <summary>
/// A reusable buffer of consecutive rows as stored: baseline in, not turned.
/// A cell is one row in one channel. Arrays run channel by channel, so a channel's rows are one time series.
/// Rows that a reader has left packed become floats as soon as any sample is asked for in a way that could change it.
/// </summary>
/// <param name="stokesCount">1 for total intensity, or 4 for I, Q, U and V from a source that has them.</param>
internal sealed class PulseBlock(int capacity, int channelCount, int binCount, int stokesCount = 1)
{
    private readonly int _length = checked(stokesCount * capacity * channelCount * binCount + StoredProfiles.Slack);
    private readonly float[] _peeked = new float[binCount];

    /// <summary>Each is made when it is first wanted, so most blocks have only one.</summary>
    private ArraySegment<float> _samples;
    private PackedRows? _packed;

    public int Capacity { get; } = capacity;

    public int ChannelCount { get; } = channelCount;

    public int BinCount { get; } = binCount;

    public int StokesCount { get; } = stokesCount;

    /// <summary>Whether readers may leave rows packed.</summary>
    public bool TakesPackedRows { get; init; }

    /// <summary>Null if the rows are floats.</summary>
    public PackedRows? Packed => _packed is { Count: > 0 } ? _packed : null;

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> StokesSamples(int stokes)
    {
        if (_samples.Array is null || Packed is not null)
        {
            Unpack();
        }

        int length = Weights.Length * BinCount;
        return _samples.AsSpan(stokes * length, length);
    }

    public Span<float> Profile(int row, int channel, int stokes = 0) =>
        StokesSamples(stokes).Slice(Cell(row, channel) * BinCount, BinCount);

    /// <summary>A profile to read, which the next call may overwrite. Packed rows stay packed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Peek(int row, int channel, int stokes = 0)
    {
        if (Packed is not { } packed)
        {
            return Profile(row, channel, stokes);
        }

        packed.Decode(row, channel, _peeked);
        return _peeked;
    }

    /// <summary>Consecutive rows of a channel to read, packed or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StoredProfiles Stored(int firstRow, int count, int channel, int stokes = 0)
    {
        if (Packed is { } packed)
        {
            return packed.Profiles(firstRow, count, channel);
        }

        Span<float> samples = StokesSamples(stokes)[(Cell(firstRow, channel) * BinCount)..];
        return StoredProfiles.Of(samples, count, BinCount, channelStride: (nint)Capacity * BinCount * sizeof(float));
    }

    /// <summary>Sets a cell's total intensity to 0.</summary>
    public void Clear(int row, int channel)
    {
        if (Packed is { } packed)
        {
            packed.Steps[Cell(row, channel)] = 0;
            packed.Zeros[Cell(row, channel)] = 0;
        }
        else
        {
            Profile(row, channel).Clear();
        }
    }

    /// <summary>
    /// Where a reader may leave these rows packed, which it must then do; null if it has to decode them. A
    /// reader that packs must write its rows in order.
    /// </summary>
    public PackedRows? Pack(int firstRow, int count)
    {
        if (!TakesPackedRows || StokesCount > 1 || firstRow != (_packed?.Count ?? 0) || !BitConverter.IsLittleEndian)
        {
            return null;
        }

        _packed ??= new PackedRows(Capacity, ChannelCount, BinCount);
        _packed.Count += count;
        return _packed;
    }

    /// <summary>One channel's rows in use, end to end.</summary>
    public Span<float> Series(int channel) => Samples.Slice(Cell(0, channel) * BinCount, PulseCount * BinCount);

    /// <summary>Copies a row, with its flags, into a block that may have fewer channels or Stokes parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
                Peek(row, firstChannel + channel, stokes).CopyTo(target.Profile(targetRow, channel, stokes));
            }
        }
    }

    /// <summary>Hands its memory on. The block may not be used afterwards.</summary>
    public void Recycle()
    {
        _packed?.Recycle();
        if (_samples.Array is { } samples)
        {
            SampleArray.ReturnWindow(samples);
        }
    }

    /// <summary>Replaces the content with rows of a source.</summary>
    public void Load(IPulseReader reader, int firstPulse, int count)
    {
        FirstPulse = firstPulse;
        PulseCount = count;
        _packed?.Count = 0;
        Array.Clear(Flags);
        reader.Read(firstPulse, count, this, 0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Unpack()
    {
        _samples = _samples.Array is null ? SampleArray.OnCacheLine(_length) : _samples;
        for (int row = 0; row < _packed?.Count; row++)
        {
            for (int channel = 0; channel < ChannelCount; channel++)
            {
                _packed.Decode(row, channel, _samples.AsSpan(Cell(row, channel) * BinCount, BinCount));
            }
        }

        _packed?.Count = 0;
    }
}
