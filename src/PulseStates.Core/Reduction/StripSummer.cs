using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Dedisperses cleaned cells and adds each to its strip of the pulse that it belongs to. An instance serves one thread.
/// </summary>
internal sealed unsafe class StripSummer
{
    /// <summary>Cells are fetched so many rows ahead: the next row is in use already, by those that run on.</summary>
    private const int RowsAhead = 2;

    private readonly WeightedRows _rows;
    private readonly PulseBlock _block;
    private readonly PhaseWindow _offPulse;
    private readonly CellShares _shares;
    private readonly CellTurner _turner;
    private readonly GriddedSum _gridded;
    private readonly int _bins, _laneCount;

    /// <summary>[bin]: a cell that has been turned by whole bins.</summary>
    private readonly float[] _turned;

    /// <summary>[lane, bin]: the sums of a strip.</summary>
    private readonly float[] _sums;

    /// <param name="windows">Null before the pulse has been found.</param>
    /// <param name="rowStarts">[channel]: the stored bin that was first in time.</param>
    /// <param name="sweep">Null to turn each cell within its row.</param>
    public StripSummer(WeightedRows rows, PulseWindows? windows, int[] rowStarts, Sweep? sweep)
    {
        _rows = rows;
        _block = rows.Block;
        _bins = _block.BinCount;
        _offPulse = windows?.OffPulse ?? new PhaseWindow(0, _bins, _bins);
        _shares = new CellShares(rows, sweep);
        _turner = new CellTurner(rows, _shares, rowStarts);
        _gridded = GriddedSum.Of(_bins);
        _laneCount = _gridded.LaneCount;
        _turned = new float[_bins + StoredProfiles.Slack];
        _sums = new float[_laneCount * _bins];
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
            var channels = new RowRange(strips.FirstChannel(strip), strips.FirstChannel(strip + 1));
            _shares.Find(rows, channels, strip, blockStart, target, seamOnly);
            for (int row = rows.First; row < rows.End; row += _laneCount)
            {
                AddLanes(new RowRange(row, Math.Min(rows.End, row + _laneCount)), channels, strip, blockStart, target);
            }
        }
    }

    /// <summary>
    /// Adds one strip of as many rows as there are lanes. Cells that are equally many rows late share a sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLanes(RowRange lanes, RowRange channels, int strip, int blockStart, StripSums target)
    {
        bool wholeBins = AreLagsWhole(lanes, channels);
        for (int? late = _shares.NextLateness(lanes, channels, int.MinValue); late is { } rowsLater;)
        {
            int firstPulse = blockStart + lanes.First - rowsLater;
            RowRange pulses = new RowRange(firstPulse, firstPulse + lanes.Count).Within(target.Pulses);
            for (int stokes = 0; stokes < _block.StokesCount; stokes++)
            {
                SumChannels(lanes, channels, stokes, rowsLater, wholeBins);
                if (!wholeBins)
                {
                    _gridded.Take(_sums, lanes.Count, new Lookahead(target.Stored(pulses, strip, stokes)));
                }

                AddSums(pulses, firstPulse, strip, stokes, target);
            }

            late = _shares.NextLateness(lanes, channels, rowsLater);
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

    /// <summary>
    /// Each lane's sum is Σ weight·(the cell turned by its lag), over the cells that are so many rows late.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumChannels(RowRange lanes, RowRange channels, int stokes, int rowsLater, bool wholeBins)
    {
        if (wholeBins)
        {
            Array.Clear(_sums, 0, lanes.Count * _bins);
        }

        // A few channels are taken through all the rows, which keeps each next row in the cache.
        for (int first = channels.First; first < channels.End; first += GriddedSum.BatchSize)
        {
            int end = Math.Min(channels.End, first + GriddedSum.BatchSize);
            for (int row = lanes.First; row < lanes.End; row++)
            {
                for (int channel = first; channel < end; channel++)
                {
                    int cell = _block.Cell(row, channel);
                    if (_shares.RowsLater[cell] == rowsLater && _shares.Weights[cell] > 0)
                    {
                        AddCell(row - lanes.First, row, channel, stokes, wholeBins);
                    }
                }

                int ahead = Math.Min(row + RowsAhead, _block.Capacity - 1);
                _gridded.Add(row - lanes.First, new Lookahead(_block.Stored(ahead, 1, first, stokes), end - first));
            }
        }
    }

    /// <summary>Stages a cell for the gridded sum, unless turning it by whole bins is all that it needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(int lane, int row, int channel, int stokes, bool wholeBins)
    {
        int cell = _block.Cell(row, channel);
        double lag = _rows.Lags[cell];

        // A lag that is whole but for rounding is cut to its nearest bin too.
        int whole = (int)(lag - GriddedSum.LeastFraction);
        if (wholeBins)
        {
            AddByWholeBins(lane, row, channel, stokes, whole % _bins);
            return;
        }

        float* staged = _gridded.Stage((float)(lag - whole), _shares.Weights[cell]);
        int firstBin = (whole > 0 ? whole : _bins) - GriddedSum.BinsBefore;
        _turner.Copy(row, channel, stokes, firstBin, staged, GriddedSum.BinsBefore + _bins + GriddedSum.BinsAfter);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddByWholeBins(int lane, int row, int channel, int stokes, int lag)
    {
        fixed (float* turned = _turned)
        {
            _turner.Copy(row, channel, stokes, lag, turned, _bins);
        }

        Rows.Add(_sums.AsSpan(lane * _bins), _turned.AsSpan(0, _bins), _shares.Weights[_block.Cell(row, channel)]);
    }

    /// <summary>Adds each lane's sum, less its baseline, to its pulse.</summary>
    /// <param name="firstPulse">That of lane 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSums(RowRange pulses, int firstPulse, int strip, int stokes, StripSums target)
    {
        for (int pulse = pulses.First; pulse < pulses.End; pulse++)
        {
            ReadOnlySpan<float> sum = _sums.AsSpan((pulse - firstPulse) * _bins, _bins);
            float baseline = Rows.Moments(sum, _offPulse).Sum / _offPulse.Length;
            Rows.Add(target.Sum(pulse - target.FirstPulse, strip, stokes), sum, 1, baseline);
        }
    }
}
