using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>One row summed over the band, each cell in units of its own noise, and scaled so that noise has an rms of 1.</summary>
internal sealed class BandSeries(CleaningWindow window)
{
    private readonly int _bins = window.Block.BinCount;
    private readonly float[] _series = new float[window.Block.BinCount], _offPulse = new float[window.OffPulseLength];
    private readonly float[] _sums = new float[2 * window.Block.BinCount];

    /// <summary>[bin]: how many more cells cover it than the bin before.</summary>
    private readonly int[] _steps = new int[2 * window.Block.BinCount + 1];

    /// <summary>The cells of a row that hold data, flagged by a cleaner or not.</summary>
    public int CountCells(int row)
    {
        int count = 0;
        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            count += window.Statistics.InverseNoise[window.Block.Cell(row, channel)] > 0 ? 1 : 0;
        }

        return count;
    }

    public float[] Undispersed(int row)
    {
        Rows.Set(_series, window.Statistics.UndispersedSum.AsSpan(row * _bins, _bins), 1 / MathF.Sqrt(Math.Max(1, CountCells(row))));
        return _series;
    }

    public float[] Dedispersed(int row)
    {
        Array.Clear(_series);
        float scale = 1 / MathF.Sqrt(Math.Max(1, CountCells(row)));
        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            int cell = window.Block.Cell(row, channel), lag = (int)(window.Lags[cell] + 0.5) % _bins;
            Rows.AddTurned(_series, window.Block.Profile(row, channel), lag, scale * window.Statistics.InverseNoise[cell], window.Statistics.OffPulseMean[cell]);
        }

        return _series;
    }

    /// <summary>At DM 0, from the off-pulse samples alone; 0 in a bin that is on pulse in every channel.</summary>
    public float[] UndispersedOffPulse(int row)
    {
        Array.Clear(_sums);
        Array.Clear(_steps);
        for (int channel = 0; channel < window.Block.ChannelCount; channel++)
        {
            int cell = window.Block.Cell(row, channel), stored = window.OffPulseStart(cell);
            if (window.Statistics.InverseNoise[cell] > 0)
            {
                int start = Circular.Index(stored - window.UndispersedLags[channel], _bins);
                Circular.Copy(window.Block.Profile(row, channel), stored, _offPulse);
                Rows.Add(_sums.AsSpan(start), _offPulse, window.Statistics.InverseNoise[cell], window.Statistics.OffPulseMean[cell]);
                _steps[start]++;
                _steps[start + _offPulse.Length]--;
            }
        }

        for (int bin = 1; bin < _steps.Length; bin++)
        {
            _steps[bin] += _steps[bin - 1];
        }

        for (int bin = 0; bin < _bins; bin++)
        {
            _series[bin] = (_sums[bin] + _sums[bin + _bins]) / MathF.Sqrt(Math.Max(1, _steps[bin] + _steps[bin + _bins]));
        }

        return _series;
    }

    /// <summary>The best signal-to-noise ratio of any boxcar up to an eighth of a turn, about the series' mean if asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Strongest(float[] series, bool aboutMean)
    {
        Rows.Set(_sums, series, 1, aboutMean ? Rows.Moments(series).Sum / _bins : 0);
        _sums.AsSpan(0, _bins).CopyTo(_sums.AsSpan(_bins));
        float best = 0;
        for (int width = 1; width <= Math.Max(1, _bins / 8); width *= 2)
        {
            best = Math.Max(best, Rows.Max(_sums.AsSpan(0, _bins)) / MathF.Sqrt(width));
            Rows.Add(_sums, _sums.AsSpan(width, _bins + _bins / 4 - width), 1);
        }

        return best;
    }
}
