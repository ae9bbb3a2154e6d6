using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Dedisperses cleaned cells and adds each to its strip of the pulse that it belongs to: that of its own row if rows
/// are aligned, and that which the sweep gives if they are streamed. An instance serves one thread.
/// </summary>
internal sealed unsafe class StripSummer
{
    private readonly WeightedRows _rows;
    private readonly PulseBlock _block;
    private readonly PhaseWindow _offPulse;
    private readonly Sweep? _sweep;
    private readonly int[] _rowStarts;
    private readonly int _bins;
    private readonly PhaseRampSum _ramps;

    /// <summary>[cell]: where it lies in its rotation, and its weight in this sum.</summary>
    private readonly CellPlace[] _places;
    private readonly float[] _weights;

    /// <summary>[lane, bin]: cells joined to their next rows, and the sums of a strip.</summary>
    private readonly float[] _joined, _sums;

    /// <param name="window">Gives the windows and the layout of bins; the rows may be other than its own.</param>
    /// <param name="sweep">Null to turn each cell within its row.</param>
    public StripSummer(WeightedRows rows, CleaningWindow window, Sweep? sweep)
    {
        _rows = rows;
        _block = rows.Block;
        _bins = _block.BinCount;
        _offPulse = window.Windows?.OffPulse ?? new PhaseWindow(0, _bins, _bins);
        _sweep = sweep;
        _rowStarts = window.UndispersedLags;
        _ramps = PhaseRampSum.Of(_bins);
        _places = new CellPlace[rows.Lags.Length];
        _weights = new float[rows.Lags.Length];
        _joined = new float[sweep is null ? 0 : _ramps.LaneCount * _bins];
        _sums = new float[_ramps.LaneCount * _bins];
    }

    /// <summary>
    /// Adds some rows of the block. Cells that run on past the last of them are left to <see cref="AddSeam"/>.
    /// </summary>
    /// <param name="rows">Counted in the observation.</param>
    public void Add(RowRange rows, StripSums target)
    {
        var inBlock = new RowRange(rows.First - _block.FirstPulse, rows.End - _block.FirstPulse);
        Add(inBlock, _block.FirstPulse, target, seamOnly: false);
    }

    /// <summary>Adds the cells that run on from row 0 of a block of two rows into its row 1.</summary>
    /// <param name="row">Which row of the observation row 0 is.</param>
    public void AddSeam(int row, StripSums target) => Add(new RowRange(0, 2), row, target, seamOnly: true);

    private void Add(RowRange rows, int blockStart, StripSums target, bool seamOnly)
    {
        BandStrips strips = target.Strips;
        for (int strip = 0; strip < strips.Count; strip++)
        {
            for (int channel = strips.FirstChannel(strip); channel < strips.FirstChannel(strip + 1); channel++)
            {
                PlaceCells(rows, channel);
                WeighCells(rows, channel, strip, blockStart, target, seamOnly);
            }

            for (int row = rows.First; row < rows.End; row += _ramps.LaneCount)
            {
                var lanes = new RowRange(row, Math.Min(rows.End, row + _ramps.LaneCount));
                AddLanes(lanes, strip, blockStart, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceCells(RowRange rows, int channel)
    {
        for (int row = rows.First; _sweep is not null && row < rows.End; row++)
        {
            int cell = _block.Cell(row, channel);
            bool isAsBefore = row > rows.First && _rows.Lags[cell] == _rows.Lags[cell - 1];
            _places[cell] = isAsBefore ? _places[cell - 1] : _sweep.Place(_block.Frequencies[cell], _block.Timing[row]);
        }
    }

    /// <summary>
    /// Sets each cell's weight, and adds it to its pulse's. A cell of two rows is as bad as the worse.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighCells(RowRange rows, int channel, int strip, int blockStart, StripSums target, bool seamOnly)
    {
        int stripCount = target.Strips.Count;
        for (int row = rows.First; row < rows.End; row++)
        {
            int cell = _block.Cell(row, channel);
            int pulse = blockStart + row - _places[cell].RowsLater - target.FirstPulse;
            bool runsOn = _places[cell].BinsOfNextRow > 0;
            bool isAtHand = runsOn ? row + 1 < rows.End : !seamOnly;
            if (!isAtHand || pulse < 0 || pulse >= target.PulseCount)
            {
                _weights[cell] = 0;
                continue;
            }

            int last = runsOn ? cell + 1 : cell;
            float weight = float.MinNative(_rows.Weights[cell], _rows.Weights[last]);
            float variance = (_rows.Variances[cell] + _rows.Variances[last]) / 2;
            _weights[cell] = weight;
            target.Weights[pulse * stripCount + strip] += weight;
            target.Variances[pulse * stripCount + strip] += weight * weight * variance;
            target.RowWeights[pulse] += float.MinNative(_block.Weights[cell], _block.Weights[last]);
        }
    }

    /// <summary>
    /// Adds one strip of as many rows as there are lanes. Cells that are equally many rows late share a sum.
    /// </summary>
    private void AddLanes(RowRange lanes, int strip, int blockStart, StripSums target)
    {
        var channels = new RowRange(target.Strips.FirstChannel(strip), target.Strips.FirstChannel(strip + 1));
        bool wholeBins = AreLagsWhole(lanes, channels);
        for (int? late = NextLateness(lanes, channels, int.MinValue); late is { } rowsLater;)
        {
            for (int stokes = 0; stokes < _block.StokesCount; stokes++)
            {
                SumChannels(lanes, channels, stokes, rowsLater, wholeBins);
                AddSums(lanes.Count, blockStart + lanes.First - rowsLater, strip, stokes, target);
            }

            late = NextLateness(lanes, channels, rowsLater);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    /// <summary>
    /// The least RowsLater above a given one among the cells that have weight; null if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? NextLateness(RowRange lanes, RowRange channels, int previous)
    {
        int least = int.MaxValue;
        for (int channel = channels.First; channel < channels.End; channel++)
        {
            int first = _block.Cell(lanes.First, channel);
            for (int cell = first; cell < first + lanes.Count; cell++)
            {
                if (_places[cell].RowsLater > previous && _places[cell].RowsLater < least && _weights[cell] > 0)
                {
                    least = _places[cell].RowsLater;
                }
            }
        }

        return least == int.MaxValue ? null : least;
    }

    /// <summary>
    /// Sets each lane's sum to Σ weight·(the cell turned by its lag), over the cells that are so many rows late.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumChannels(RowRange lanes, RowRange channels, int stokes, int rowsLater, bool wholeBins)
    {
        Span<float> weights = stackalloc float[lanes.Count];
        if (wholeBins)
        {
            Array.Clear(_sums, 0, lanes.Count * _bins);
        }

        fixed (float* samples = _block.StokesSamples(stokes), joined = _joined)
        {
            for (int channel = channels.First; channel < channels.End; channel++)
            {
                int first = _block.Cell(lanes.First, channel);
                bool anyLive = false, anyRunsOn = false;
                for (int lane = 0; lane < weights.Length; lane++)
                {
                    weights[lane] = _places[first + lane].RowsLater == rowsLater ? _weights[first + lane] : 0;
                    anyLive |= weights[lane] > 0;
                    anyRunsOn |= _places[first + lane].BinsOfNextRow > 0;
                }

                if (!anyLive)
                {
                    continue;
                }

                float* stored = samples + (long)first * _bins;
                float* profiles = anyRunsOn ? joined : stored;
                if (anyRunsOn)
                {
                    JoinRows(lanes, channel, stokes);
                }

                if (wholeBins)
                {
                    AddByWholeBins(profiles, first, stokes, weights);
                }
                else
                {
                    float* nextChannel = stored + (long)_block.Capacity * _bins;
                    _ramps.Add(profiles, _rows.Lags.AsSpan(first, lanes.Count), weights, nextChannel);
                }
            }
        }

        if (!wholeBins)
        {
            _ramps.Take(_sums, lanes.Count);
        }
    }

    /// <summary>
    /// Copies each cell, with its first bins replaced by those of the next row, brought to its own baseline.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinRows(RowRange lanes, int channel, int stokes)
    {
        float[] baselines = _rows.Baselines[stokes];
        int start = _rowStarts[channel];
        for (int row = lanes.First; row < lanes.End; row++)
        {
            int cell = _block.Cell(row, channel);
            int taken = _weights[cell] > 0 ? _places[cell].BinsOfNextRow : 0;
            Span<float> joined = _joined.AsSpan((row - lanes.First) * _bins, _bins);
            Rows.CopyRun(joined, _block.Profile(row, channel, stokes), (start + taken) % _bins, _bins - taken, 0);
            if (taken > 0)
            {
                float step = baselines[cell + 1] - baselines[cell];
                Rows.CopyRun(joined, _block.Profile(row + 1, channel, stokes), start, taken, step);
            }
        }
    }

    private void AddByWholeBins(float* profiles, int firstCell, int stokes, ReadOnlySpan<float> weights)
    {
        for (int lane = 0; lane < weights.Length; lane++)
        {
            var profile = new ReadOnlySpan<float>(profiles + lane * _bins, _bins);
            int lag = (int)(_rows.Lags[firstCell + lane] + 0.5) % _bins;
            float baseline = _rows.Baselines[stokes][firstCell + lane];
            Rows.AddTurned(_sums.AsSpan(lane * _bins, _bins), profile, lag, weights[lane], baseline);
        }
    }

    /// <summary>Adds each lane's sum, less its baseline, to its pulse.</summary>
    private void AddSums(int count, int firstPulse, int strip, int stokes, StripSums target)
    {
        RowRange pulses = new RowRange(firstPulse, firstPulse + count).Within(target.Pulses);
        for (int pulse = pulses.First; pulse < pulses.End; pulse++)
        {
            ReadOnlySpan<float> sum = _sums.AsSpan((pulse - firstPulse) * _bins, _bins);
            float baseline = Rows.Moments(sum, _offPulse).Sum / _offPulse.Length;
            Rows.Add(target.Sum(pulse - target.FirstPulse, strip, stokes), sum, 1, baseline);
        }
    }
}
