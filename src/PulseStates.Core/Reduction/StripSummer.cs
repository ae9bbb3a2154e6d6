using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Dedisperses cleaned cells and adds each to its strip of the pulse that it belongs to. An instance serves one thread.
/// </summary>
internal sealed class StripSummer
{
    /// <summary>Stands for no lateness at all.</summary>
    private const int Never = int.MaxValue;

    private readonly WeightedRows _rows;
    private readonly PulseBlock _block;
    private readonly CellShares _shares;
    private readonly PhaseWindow _offPulse;
    private readonly int[] _rowStarts;
    private readonly int _bins;
    private readonly PhaseRampSum _ramps;

    /// <summary>[lane] of the channel at hand: its weight, and its parts of a <see cref="Splice"/>.</summary>
    private readonly float[] _weights, _rises;
    private readonly int[] _taken;

    /// <summary>[bin]: a cell joined to its next row.</summary>
    private readonly float[] _joined;

    /// <summary>[lane, bin]: the sums of a strip.</summary>
    private readonly float[] _sums;

    /// <summary>The rows of the block that are being added.</summary>
    private RowRange _range;

    /// <param name="window">Gives the windows and the layout of bins; the rows may be other than its own.</param>
    /// <param name="sweep">Null to turn each cell within its row.</param>
    public StripSummer(WeightedRows rows, CleaningWindow window, Sweep? sweep)
    {
        _rows = rows;
        _block = rows.Block;
        _bins = _block.BinCount;
        _shares = new CellShares(rows, sweep);
        _offPulse = window.Windows?.OffPulse ?? new PhaseWindow(0, _bins, _bins);
        _rowStarts = window.UndispersedLags;
        _ramps = PhaseRampSum.Of(_bins);
        _weights = new float[_ramps.LaneCount];
        _rises = new float[_ramps.LaneCount];
        _taken = new int[_ramps.LaneCount];
        _joined = new float[_bins];
        _sums = new float[_ramps.LaneCount * _bins];
    }

    /// <summary>
    /// Adds some rows of the block. Cells that run on past the last of them are left to <see cref="AddSeam"/>.
    /// </summary>
    /// <param name="rows">Counted in the observation.</param>
    public void Add(RowRange rows, StripSums target)
    {
        _range = new RowRange(rows.First - _block.FirstPulse, rows.End - _block.FirstPulse);
        Add(_block.FirstPulse, target, seamOnly: false);
    }

    /// <summary>Adds the cells that run on from row 0 of a block of two rows into its row 1.</summary>
    /// <param name="row">Which row of the observation row 0 is.</param>
    public void AddSeam(int row, StripSums target)
    {
        _range = new RowRange(0, 2);
        Add(row, target, seamOnly: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int blockStart, StripSums target, bool seamOnly)
    {
        BandStrips strips = target.Strips;
        for (int strip = 0; strip < strips.Count; strip++)
        {
            var channels = new RowRange(strips.FirstChannel(strip), strips.FirstChannel(strip + 1));
            for (int channel = channels.First; channel < channels.End; channel++)
            {
                _shares.Place(_range, channel);
                _shares.Weigh(_range, channel, strip, blockStart, target, seamOnly);
            }

            for (int row = _range.First; row < _range.End; row += _weights.Length)
            {
                AddLanes(LanesFrom(row), channels, strip, blockStart, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RowRange LanesFrom(int row) => new(row, Math.Min(_range.End, row + _weights.Length));

    /// <summary>
    /// Adds one strip of as many rows as there are lanes. Cells that are equally many rows late share a sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLanes(RowRange lanes, RowRange channels, int strip, int blockStart, StripSums target)
    {
        bool wholeBins = AreLagsWhole(lanes, channels);
        for (int rowsLater = NextLateness(lanes, channels, int.MinValue); rowsLater != Never;)
        {
            for (int stokes = 0; stokes < _block.StokesCount; stokes++)
            {
                SumChannels(lanes, channels, stokes, rowsLater, wholeBins);
                AddSums(lanes.Count, blockStart + lanes.First - rowsLater, strip, stokes, wholeBins, target);
            }

            rowsLater = NextLateness(lanes, channels, rowsLater);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreLagsWhole(RowRange lanes, RowRange channels)
    {
        for (int channel = channels.First; channel < channels.End; channel++)
        {
            foreach (double lag in _rows.Lags.AsSpan(_block.Cell(lanes.First, channel), lanes.Count))
            {
                if (Math.Abs(lag - Math.Round(lag)) >= 1e-6)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The least RowsLater above a given one among the cells that have weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextLateness(RowRange lanes, RowRange channels, int previous)
    {
        int least = Never;
        for (int channel = channels.First; channel < channels.End; channel++)
        {
            int first = _block.Cell(lanes.First, channel);
            ReadOnlySpan<int> rowsLater = _shares.RowsLater.AsSpan(first, lanes.Count);
            for (int lane = 0; lane < rowsLater.Length; lane++)
            {
                if (rowsLater[lane] > previous && rowsLater[lane] < least && _shares.Weights[first + lane] > 0)
                {
                    least = rowsLater[lane];
                }
            }
        }

        return least;
    }

    /// <summary>
    /// Sets each lane's sum to Σ weight·(the cell turned by its lag), over the cells that are so many rows late.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumChannels(RowRange lanes, RowRange channels, int stokes, int rowsLater, bool wholeBins)
    {
        if (wholeBins)
        {
            Array.Clear(_sums, 0, lanes.Count * _bins);
        }

        for (int channel = channels.First; channel < channels.End; channel++)
        {
            int shared = ChooseLanes(lanes, channel, stokes, rowsLater);
            if (shared == Never)
            {
                continue;
            }

            if (wholeBins)
            {
                AddByWholeBins(lanes, channel, stokes);
                continue;
            }

            _ramps.Add(
                _block.Stored(lanes.First, lanes.Count, channel, stokes),
                SpliceOf(lanes, channel, stokes, shared),
                _rows.Lags.AsSpan(_block.Cell(lanes.First, channel), lanes.Count),
                _weights,
                Upcoming(lanes, channels, channel, stokes));
        }
    }

    /// <summary>
    /// Sets the lanes of one channel. Returns the fewest bins that one with weight takes from its next row, or
    /// <see cref="Never"/> if none has weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseLanes(RowRange lanes, int channel, int stokes, int rowsLater)
    {
        int first = _block.Cell(lanes.First, channel), count = lanes.Count, fewest = Never;
        ReadOnlySpan<int> lateness = _shares.RowsLater.AsSpan(first, count);
        ReadOnlySpan<int> ofNextRow = _shares.BinsOfNextRow.AsSpan(first, count);
        ReadOnlySpan<float> shares = _shares.Weights.AsSpan(first, count);
        ReadOnlySpan<float> baselines = _rows.Baselines[stokes].AsSpan(first);
        Span<float> weights = _weights.AsSpan(0, count), rises = _rises.AsSpan(0, count);
        Span<int> taken = _taken.AsSpan(0, count);
        for (int lane = 0; lane < count; lane++)
        {
            bool counts = lateness[lane] == rowsLater && shares[lane] > 0;
            weights[lane] = counts ? shares[lane] : 0;
            taken[lane] = counts ? ofNextRow[lane] : 0;
            rises[lane] = taken[lane] > 0 ? baselines[lane + 1] - baselines[lane] : 0;
            fewest = counts ? Math.Min(fewest, taken[lane]) : fewest;
        }

        return fewest;
    }

    /// <summary>A cell that runs on has its first bins replaced by those of the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Splice SpliceOf(RowRange lanes, int channel, int stokes, int sharedLength)
    {
        RowRange next = LanesFrom(lanes.First + 1);
        return next.Count == 0 ? default : new Splice
        {
            Donors = _block.Stored(next.First, next.Count, channel, stokes),
            FirstBin = _rowStarts[channel],
            SharedLength = sharedLength,
            Lengths = _taken.AsSpan(0, lanes.Count),
            Rises = _rises,
        };
    }

    /// <summary>The next channel of the strip, or after its last the first channel of the next rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lookahead Upcoming(RowRange lanes, RowRange channels, int channel, int stokes)
    {
        bool isLast = channel + 1 == channels.End;
        int row = isLast ? lanes.End : lanes.First;
        int count = Math.Min(_weights.Length + 1, _range.End - row);
        if (count == 0)
        {
            return default;
        }

        int next = isLast ? channels.First : channel + 1;
        CacheHint.Fetch<float>(_rows.Baselines[stokes].AsSpan(_block.Cell(row, next), count));
        return new Lookahead(_block.Stored(row, count, next, stokes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddByWholeBins(RowRange lanes, int channel, int stokes)
    {
        for (int lane = 0; lane < lanes.Count; lane++)
        {
            int row = lanes.First + lane, cell = _block.Cell(row, channel);
            ReadOnlySpan<float> profile = _block.Peek(row, channel, stokes);
            if (_taken[lane] > 0)
            {
                profile.CopyTo(_joined);
                Rows.CopyRun(_joined, _block.Peek(row + 1, channel, stokes), _rowStarts[channel], _taken[lane], _rises[lane]);
                profile = _joined;
            }

            int lag = (int)(_rows.Lags[cell] + 0.5) % _bins;
            Rows.AddTurned(_sums.AsSpan(lane * _bins, _bins), profile, lag, _weights[lane], _rows.Baselines[stokes][cell]);
        }
    }

    /// <summary>Adds each lane's sum, less its baseline, to its pulse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSums(int count, int firstPulse, int strip, int stokes, bool wholeBins, StripSums target)
    {
        RowRange pulses = new RowRange(firstPulse, firstPulse + count).Within(target.Pulses);
        if (!wholeBins)
        {
            _ramps.Take(_sums, count, new Lookahead(target.Stored(pulses, strip, stokes)));
        }

        for (int pulse = pulses.First; pulse < pulses.End; pulse++)
        {
            ReadOnlySpan<float> sum = _sums.AsSpan((pulse - firstPulse) * _bins, _bins);
            float baseline = Rows.Moments(sum, _offPulse).Sum / _offPulse.Length;
            Rows.Add(target.Sum(pulse - target.FirstPulse, strip, stokes), sum, 1, baseline);
        }
    }
}
