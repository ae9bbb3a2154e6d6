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

    public LaneStatistics(CleaningWindow window, bool forCleaners)
        : base(window.Block, forCleaners)
    {
        (_window, _forCleaners, _length) = (window, forCleaners, window.OffPulseLength);
        _padded = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, _length));
        _fft = new LaneFft<T>(_padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Measure()
    {
        PulseBlock block = _window.Block;
        Array.Clear(UndispersedSum);
        fixed (float* samples = block.Samples)
        {
            for (int row = 0; row < block.PulseCount; row += T.Count)
            {
                int rows = Math.Min(T.Count, block.PulseCount - row);
                for (int channel = 0; channel < block.ChannelCount; channel++)
                {
                    int cell = block.Cell(row, channel);
                    for (int lane = 0; lane < rows; lane++)
                    {
                        Screen(cell + lane, block.Profile(row + lane, channel));
                    }

                    float* profiles = samples + (long)cell * block.BinCount;
                    Gather(profiles, cell, rows);
                    MeasureOffPulse(cell, rows, profiles + (block.ChannelCount > 1 ? block.Capacity : T.Count) * (long)block.BinCount);
                    for (int lane = 0; _forCleaners && lane < rows; lane++)
                    {
                        AddUndispersed(row + lane, channel);
                    }
                }
            }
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Screen(int cell, Span<float> profile)
    {
        var (sum, squares) = Rows.Moments(profile, profile[0]);
        float weight = _window.Block.Weights[cell];
        Mean[cell] = profile[0] + sum / profile.Length;
        if (!(weight > 0 && float.IsFinite(weight)))
        {
            _window.Flag(cell, CellFlag.ZeroWeight);
        }
        else if (!(squares > 0 && float.IsFinite(squares)))
        {
            _window.Flag(cell, CellFlag.Invalid);
        }

        // A weight of 0 does not cancel a NaN.
        if (!float.IsFinite(squares))
        {
            profile.Clear();
        }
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUndispersed(int row, int channel)
    {
        PulseBlock block = _window.Block;
        int cell = block.Cell(row, channel);
        InverseNoise[cell] = block.Flags[cell] is CellFlag.ZeroWeight or CellFlag.Invalid || !(OffPulseVariance[cell] > 0)
            ? 0
            : 1 / MathF.Sqrt(OffPulseVariance[cell]);
        Span<float> sum = UndispersedSum.AsSpan(row * block.BinCount, block.BinCount);
        Rows.AddTurned(sum, block.Profile(row, channel), _window.UndispersedLags[channel], InverseNoise[cell], OffPulseMean[cell]);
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
