using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Formats.Search;

/// <summary>The rows that one read fills, and the scratch space that their channels share.</summary>
/// <param name="Starts">[row + 1]: the rows' edges at the reference frequency, in samples from the run's start.</param>
/// <param name="SampleCount">In the run.</param>
internal sealed record RowTarget(PulseBlock Block, int FirstRow, double[] Starts, long SampleCount)
{
    public int RowCount => Starts.Length - 1;

    /// <summary>[edge]: a channel's integral at some edges between bins, with room for a last vector.</summary>
    public float[] Integrals { get; } = new float[SampleStrip.MostTimes + Vector<float>.Count];

    public EdgeWhitener Whitener { get; } = new(Block.BinCount);
}

/// <summary>
/// Averages one channel's samples into the phase bins of consecutive rows, as tiles stream by. A sample on the edge
/// between two bins is shared between them, so that no time is rounded to a sample. All times are in samples.
/// </summary>
internal sealed class ChannelBinner
{
    /// <summary>Of a sample: an overlap this small is rounding.</summary>
    private const double Graze = 1e-5;

    private readonly RowTarget _target;
    private readonly int _channel;
    private readonly int _stokes;
    private readonly double _delay;

    // The row that is being filled: edge j of its bins lies at _from + j × _width.
    private int _row;
    private double _from;
    private double _to;
    private double _width;
    private int _nextEdge;
    private float _weight;
    private bool _isSpoiled;

    // The bin that is open: the integral at its leading edge, from the tile's start and about this level.
    private double _opening;
    private float _level;

    /// <param name="delay">Of this channel after the reference frequency.</param>
    public ChannelBinner(RowTarget target, int channel, int stokes, double delay)
    {
        _target = target;
        _channel = channel;
        _stokes = stokes;
        _delay = delay;
        StartRow(0);
        Next = Math.Min((long)_from, target.SampleCount - 1);
    }

    /// <summary>The first sample that is still needed; the largest number once all rows are done.</summary>
    public long Next { get; private set; }

    /// <summary>Fills every bin that ends in the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SampleTile tile, SampleStrip strip)
    {
        if (Next >= tile.End)
        {
            return;
        }

        ChangeLevel(strip.Level(_channel), tile.First);
        while (ContinueRow(tile, strip))
        {
            FinishRow();
            if (_row + 1 == _target.RowCount)
            {
                Next = long.MaxValue;
                return;
            }

            StartRow(_row + 1);
        }

        _opening -= strip.Total(_channel);
        Next = tile.End;
        FetchNextBins(tile.Capacity);
    }

    /// <summary>
    /// Every channel writes to another part of the block, which the processor would not fetch in time.
    /// </summary>
    private unsafe void FetchNextBins(int samples)
    {
        int bins = (int)Math.Min(samples / _width, SampleStrip.MostTimes);
        fixed (float* profile = Profile)
        {
            for (int bin = 0; bin < bins + CacheHint.Line; bin += CacheHint.Line)
            {
                CacheHint.Fetch(profile + _nextEdge + bin);
            }
        }
    }

    private Span<float> Profile => _target.Block.Profile(_target.FirstRow + _row, _channel, _stokes);

    private double RowEdge(int row) => Math.Clamp(_target.Starts[row] + _delay, 0, _target.SampleCount);

    private double BinEdge(int edge) => _from + edge * _width;

    private void StartRow(int row)
    {
        _row = row;
        _from = RowEdge(row);
        _to = RowEdge(row + 1);
        _width = (_to - _from) / _target.Block.BinCount;
        _nextEdge = 0;
        _weight = float.PositiveInfinity;
        _isSpoiled = false;
    }

    /// <summary>Restates what the open bin has gathered so far about a new tile's level.</summary>
    private void ChangeLevel(float level, long now)
    {
        double gatheredLength = now - BinEdge(_nextEdge - 1);
        _opening -= ((double)_level - level) * gatheredLength;
        _level = level;
    }

    /// <summary>Takes the row's edges that lie in the tile, and returns whether its last is among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ContinueRow(SampleTile tile, SampleStrip strip)
    {
        double from = _from - tile.First + Graze;
        double to = _to - tile.First - Graze;
        _weight = Math.Min(_weight, tile.LowestWeight(_channel, from, to));
        _isSpoiled |= strip.IsMissing(_channel, from, to);

        Span<float> profile = Profile;
        bool endsHere = _to < tile.End || tile.IsLast;
        double edgesPassed = Math.Ceiling((tile.End - _from) / _width);
        int endEdge = endsHere ? profile.Length + 1 : (int)Math.Min(edgesPassed, profile.Length);
        while (_nextEdge < endEdge)
        {
            int count = Math.Min(endEdge - _nextEdge, SampleStrip.MostTimes);
            strip.Evaluate(_channel, BinEdge(_nextEdge) - tile.First, _width, count, _target.Integrals);
            CloseBins(profile, _target.Integrals.AsSpan(0, count));
        }

        return endsHere;
    }

    /// <summary>A bin's mean is level + (S at its end − S at its start) / width.</summary>
    /// <param name="integrals">S at the edges from the next one on.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseBins(Span<float> profile, ReadOnlySpan<float> integrals)
    {
        float perWidth = (float)(1 / _width);
        if (_nextEdge > 0)
        {
            profile[_nextEdge - 1] = _level + (float)(integrals[0] - _opening) * perWidth;
        }

        Span<float> means = profile.Slice(_nextEdge, integrals.Length - 1);
        ref float edges = ref MemoryMarshal.GetReference(integrals);
        var level = new Vector<float>(_level);
        int lastVector = means.Length - Vector<float>.Count;
        for (int i = 0; lastVector >= 0 && i < means.Length; i += Vector<float>.Count)
        {
            // The last vector overlaps the one before.
            nuint bin = (nuint)Math.Min(i, lastVector);
            Vector<float> sums = Vector.LoadUnsafe(ref edges, bin + 1) - Vector.LoadUnsafe(ref edges, bin);
            (level + sums * perWidth).StoreUnsafe(ref MemoryMarshal.GetReference(means), bin);
        }

        for (int bin = 0; lastVector < 0 && bin < means.Length; bin++)
        {
            means[bin] = _level + (integrals[bin + 1] - integrals[bin]) * perWidth;
        }

        _opening = integrals[^1];
        _nextEdge += integrals.Length;
    }

    private void FinishRow()
    {
        if (_isSpoiled)
        {
            Profile.Fill(float.NaN);
        }

        _target.Whitener.Apply(Profile, _from, _width);
        _target.Block.Weights[_target.Block.Cell(_target.FirstRow + _row, _channel)] = _weight;
    }
}
