using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>Measures a window's cells in one visit to each, with consecutive rows of a channel in the lanes.</summary>
internal sealed unsafe class LaneStatistics<T> : ProfileStatistics
    where T : unmanaged, ILanes<T>
{
    private readonly CleaningWindow _window;
    private readonly bool _forCleaners;
    private readonly int _length, _padded;
    private readonly LaneFft<T> _fft;

    /// <summary>Stands in for the undispersed sum where no cleaner wants it.</summary>
    private readonly float[] _discarded;

    /// <summary>[row]: whether its sum has taken in a value that is not finite.</summary>
    private readonly bool[] _spoiled;

    public LaneStatistics(CleaningWindow window, bool forCleaners)
        : base(window.Block, forCleaners)
    {
        (_window, _forCleaners, _length) = (window, forCleaners, window.OffPulseLength);
        _padded = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, _length));
        (_fft, _discarded, _spoiled) = (new LaneFft<T>(_padded), new float[window.Block.BinCount], new bool[window.Block.Capacity]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Measure()
    {
        PulseBlock block = _window.Block;
        Array.Clear(UndispersedSum);
        fixed (float* samples = block.Samples, sums = _forCleaners ? UndispersedSum : _discarded)
        {
            for (int row = 0; row < block.PulseCount; row += T.Count)
            {
                int rows = Math.Min(T.Count, block.PulseCount - row);
                for (int channel = 0; channel < block.ChannelCount; channel++)
                {
                    int cell = block.Cell(row, channel);
                    float* profiles = samples + (long)cell * block.BinCount;
                    Gather(profiles, cell, rows);
                    MeasureOffPulse(cell, rows, profiles + (block.ChannelCount > 1 ? block.Capacity : T.Count) * (long)block.BinCount);
                    for (int lane = 0; lane < rows; lane++)
                    {
                        Screen(row + lane, channel, profiles + lane * block.BinCount, sums + (_forCleaners ? (row + lane) * block.BinCount : 0));
                    }
                }
            }
        }

        while (Array.IndexOf(_spoiled, true) is >= 0 and var spoiled)
        {
            SumAgain(spoiled);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(T values, float[] target, int cell, int rows)
    {
        fixed (float* lanes = target.AsSpan(cell, rows))
        {
            if (rows == T.Count)
            {
                T.Store(values, lanes);
            }
            else
            {
                T copy = values;
                new Span<float>(&copy, rows).CopyTo(new Span<float>(lanes, rows));
            }
        }
    }

    /// <summary>target += (source − level)·scale. It gives the sum of source − level, or NaN if any of them is too large to square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float AddAndSum(float* target, float* source, nint length, float scale, float level)
    {
        T sums = default, squares = default, scales = T.All(scale), levels = T.All(level);
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T value = T.Load(source + i) - levels;
            (sums, squares) = (sums + value, T.Max(squares, value * value));
            T.Store(T.MultiplyAdd(value, scales, T.Load(target + i)), target + i);
        }

        float sum = T.Sum(T.MultiplyAdd(squares * T.All(length), default, sums));
        for (; i < length; i++)
        {
            float value = source[i] - level;
            (sum, target[i]) = (sum + value + 0 * (value * value * length), target[i] + value * scale);
        }

        return sum;
    }

    /// <summary>Adds a cell to its row's undispersed sum, and on the way finds whether it can be used at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Screen(int row, int channel, float* profile, float* rowSum)
    {
        PulseBlock block = _window.Block;
        int cell = block.Cell(row, channel), bins = block.BinCount, lag = _window.UndispersedLags[channel];
        float level = OffPulseMean[cell], variance = OffPulseVariance[cell];
        if (block.Weights[cell] is not (> 0 and < float.PositiveInfinity))
        {
            _window.Flag(cell, CellFlag.ZeroWeight);
        }

        float scale = InverseNoise[cell] = block.Flags[cell] is CellFlag.ZeroWeight or CellFlag.Invalid || !(variance > 0) ? 0 : 1 / MathF.Sqrt(variance);
        float sum = AddAndSum(rowSum, profile + lag, bins - lag, scale, level) + (lag > 0 ? AddAndSum(rowSum + bins - lag, profile, lag, scale, level) : 0);
        Mean[cell] = level + sum / bins;
        if (!float.IsFinite(sum + variance))
        {
            Discard(row, channel);
        }
        else if (variance == 0 && !block.Profile(row, channel).ContainsAnyExcept(profile[0]))
        {
            _window.Flag(cell, CellFlag.Invalid);
        }
    }

    /// <summary>A weight of 0 does not cancel a NaN, so the cell is cleared, and its row's sum will be made again.</summary>
    private void Discard(int row, int channel)
    {
        PulseBlock block = _window.Block;
        int cell = block.Cell(row, channel);
        _window.Flag(cell, CellFlag.Invalid);
        block.Profile(row, channel).Clear();
        Mean[cell] = OffPulseMean[cell] = OffPulseVariance[cell] = OffPulseRange[cell] = OffPulseTilt[cell] = OffPulseRipple[cell] = InverseNoise[cell] = 0;
        _spoiled[row] = _forCleaners;
    }

    private void SumAgain(int row)
    {
        PulseBlock block = _window.Block;
        Span<float> sum = UndispersedSum.AsSpan(row * block.BinCount, block.BinCount);
        sum.Clear();
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            int cell = block.Cell(row, channel);
            Rows.AddTurned(sum, block.Profile(row, channel), _window.UndispersedLags[channel], InverseNoise[cell], OffPulseMean[cell]);
        }

        _spoiled[row] = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(float* profiles, int cell, int rows)
    {
        int bins = _window.Block.BinCount, start = _window.OffPulseStart(cell);
        _fft.Profiles.Gather(profiles, rows, bins, start, _length);
        float* lanes = _fft.Profiles.Floats;
        for (int lane = 1; lane < rows; lane++)
        {
            if (_window.Lags[cell + lane] != _window.Lags[cell] && _window.OffPulseStart(cell + lane) is var own && own != start)
            {
                for (int i = 0; i < _length; i++)
                {
                    lanes[i * T.Count + lane] = profiles[lane * bins + (own + i) % bins];
                }
            }
        }
    }

    /// <summary>Removes the mean, and sets the results to it, the variance, the range and the tilt. It makes no call, which would spill every register.</summary>
    /// <param name="upcoming">The next profiles, which are fetched meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Summarize(T* values, nint length, T* results, float* upcoming)
    {
        // Sums are taken about the first sample, since a baseline can be a million times the noise.
        nint half = length / 2;
        T first = values[0], last = values[length - 1], early = default, late = length % 2 == 1 ? last - first : default, lowest = last, highest = last;
        for (nint i = 0; i < half; i++, upcoming += T.Count)
        {
            CacheHint.Fetch(upcoming);
            T a = values[i], b = values[half + i];
            (early, late) = (early + (a - first), late + (b - first));
            (lowest, highest) = (T.Min(lowest, T.Min(a, b)), T.Max(highest, T.Max(a, b)));
        }

        T rise = (early + late) / T.All(length), mean = first + rise, squares = default, otherSquares = default;
        for (nint i = 0; i < half; i++, upcoming += 2 * T.Count)
        {
            CacheHint.Fetch(upcoming);
            CacheHint.Fetch(upcoming + T.Count);
            T a = values[i] - mean, b = values[half + i] - mean;
            (values[i], values[half + i], squares, otherSquares) = (a, b, T.MultiplyAdd(a, a, squares), T.MultiplyAdd(b, b, otherSquares));
        }

        values[length - 1] = last -= mean;
        squares += otherSquares + (length % 2 == 1 ? last * last : default);
        (results[0], results[1], results[2], results[3]) = (mean, squares / T.All(length), highest - lowest, early / T.All(Math.Max(1, half)) - rise);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureOffPulse(int cell, int rows, float* upcoming)
    {
        T* values = _fft.Profiles.Vectors, results = stackalloc T[4];
        Summarize(values, _length, results, upcoming);
        Keep(results[0], OffPulseMean, cell, rows);
        Keep(results[1], OffPulseVariance, cell, rows);
        if (_forCleaners)
        {
            Keep(results[2], OffPulseRange, cell, rows);
            Keep(results[3], OffPulseTilt, cell, rows);
            new Span<T>(values + _length, _padded - _length).Clear();
            Keep(_fft.Forward(default(PeakSink), upcoming + 3 * (_length / 2) * T.Count).Amplitude, OffPulseRipple, cell, rows);
        }
    }

    private struct PeakSink : IHarmonicSink<T>
    {
        private T _low, _high;

        public readonly T Amplitude => T.Sqrt(T.Max(_low, _high));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeLow(nint harmonic, T re, T im) => _low = T.Max(_low, T.MultiplyAdd(re, re, im * im));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeHigh(nint harmonic, T re, T im) => _high = T.Max(_high, T.MultiplyAdd(re, re, im * im));
    }
}
