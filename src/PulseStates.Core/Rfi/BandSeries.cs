using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>
/// One row summed over the band, each cell in units of its own noise, and scaled so that noise has an rms of 1.
/// Cells that a cleaner has flagged are in the sum. Each series that it gives is overwritten by the next.
/// </summary>
internal sealed class BandSeries(CleaningWindow window)
{
    private readonly int _bins = window.Block.BinCount;
    private readonly ProfileStatistics _statistics = window.Statistics;
    private readonly float[] _series = new float[window.Block.BinCount];
    private readonly float[] _offPulse = new float[window.OffPulseLength];

    /// <summary>[bin] over two turns, so that no run of bins wraps.</summary>
    private readonly float[] _sums = new float[2 * window.Block.BinCount];

    /// <summary>[bin] over two turns: how many cells cover it.</summary>
    private readonly int[] _cover = new int[2 * window.Block.BinCount + 1];

    public float[] Undispersed(int row)
    {
        Rows.Set(_series, _statistics.UndispersedSum.AsSpan(row * _bins, _bins), UnitNoiseScale(row));
        return _series;
    }

    public float[] Dedispersed(int row)
    {
        Array.Clear(_series);
        float scale = UnitNoiseScale(row);
        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            int cell = window.Block.Cell(row, channel);
            float weight = scale * _statistics.InverseNoise[cell], baseline = _statistics.OffPulseMean[cell];
            Rows.AddTurned(_series, window.Block.Peek(row, channel), window.WholeLag(cell), weight, baseline);
        }

        return _series;
    }

    /// <summary>At DM 0, from the off-pulse samples alone; 0 in a bin that is on pulse in every channel.</summary>
    public float[] UndispersedOffPulse(int row)
    {
        Array.Clear(_sums);
        Array.Clear(_cover);
        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            AddOffPulse(row, channel);
        }

        // So far the cover holds its steps from bin to bin.
        for (int bin = 1; bin < _cover.Length; bin++)
        {
            _cover[bin] += _cover[bin - 1];
        }

        for (int bin = 0; bin < _bins; bin++)
        {
            int cellCount = _cover[bin] + _cover[bin + _bins];
            _series[bin] = (_sums[bin] + _sums[bin + _bins]) / MathF.Sqrt(Math.Max(1, cellCount));
        }

        return _series;
    }

    /// <summary>The best signal-to-noise ratio of any boxcar up to an eighth of a turn.</summary>
    /// <param name="aboutMean">Whether the series' mean is taken off first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Strongest(float[] series, bool aboutMean)
    {
        Rows.Set(_sums, series, 1, aboutMean ? Rows.Moments(series).Sum / _bins : 0);
        _sums.AsSpan(0, _bins).CopyTo(_sums.AsSpan(_bins));
        float best = 0;
        for (int width = 1; width <= Math.Max(1, _bins / 8); width *= 2)
        {
            // Two boxcars side by side make one of twice the width.
            best = Math.Max(best, Rows.Max(_sums.AsSpan(0, _bins)) / MathF.Sqrt(width));
            Rows.Add(_sums, _sums.AsSpan(width, _bins + _bins / 4 - width), 1);
        }

        return best;
    }

    private float UnitNoiseScale(int row) => 1 / MathF.Sqrt(Math.Max(1, _statistics.SummedCellCounts[row]));

    private void AddOffPulse(int row, int channel)
    {
        int cell = window.Block.Cell(row, channel);
        if (_statistics.InverseNoise[cell] > 0)
        {
            int stored = window.OffPulseStart(cell);
            int start = Circular.Index(stored - window.UndispersedLags[channel], _bins);
            Circular.Copy(window.Block.Peek(row, channel), stored, _offPulse);
            Rows.Add(_sums.AsSpan(start), _offPulse, _statistics.InverseNoise[cell], _statistics.OffPulseMean[cell]);
            _cover[start]++;
            _cover[start + _offPulse.Length]--;
        }
    }
}
