using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>The kernels that measure a window's cells, with consecutive rows of a channel in the lanes.</summary>
internal sealed unsafe class LaneStatistics<T> : ProfileStatistics
    where T : unmanaged, ILanes<T>
{
    /// <summary>Off-pulse samples, and the power of two that their transform has.</summary>
    private readonly int _length, _padded;
    private readonly LaneFft<T> _fft;

    public LaneStatistics(CleaningWindow window, bool forCleaners)
        : base(window, forCleaners, T.Count)
    {
        _length = window.OffPulseLength;
        _padded = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, _length));
        _fft = new LaneFft<T>(_padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void MeasureOffPulse(float* profiles, int cell, int rows, float* upcoming)
    {
        T* values = _fft.Profiles.Vectors;
        Summary summary;
        Gather(profiles, cell, rows);
        Summarize(values, _length, &summary, upcoming);
        Keep(&summary.Mean, OffPulseMean, cell, rows);
        Keep(&summary.Variance, OffPulseVariance, cell, rows);
        if (ForCleaners)
        {
            Keep(&summary.Range, OffPulseRange, cell, rows);
            Keep(&summary.Tilt, OffPulseTilt, cell, rows);
            for (int i = _length; i < _padded; i++)
            {
                values[i] = default;
            }

            // Summarize has fetched three lines for each pair of samples.
            T ripple = _fft.Forward(default(PeakSink), upcoming + 3 * (_length / 2) * T.Count).Amplitude;
            Keep(&ripple, OffPulseRipple, cell, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (float Sum, float Squares) AddAndSum(
        float* target, float* source, nint length, float scale, float level)
    {
        T sums = default, squares = default, otherSquares = default, scales = T.All(scale), levels = T.All(level);
        nint i = 0;
        for (; i <= length - 2 * T.Count; i += 2 * T.Count)
        {
            T a = T.Load(source + i) - levels, b = T.Load(source + i + T.Count) - levels;
            sums += a + b;
            squares = T.MultiplyAdd(a, a, squares);
            otherSquares = T.MultiplyAdd(b, b, otherSquares);
            T.Store(T.MultiplyAdd(a, scales, T.Load(target + i)), target + i);
            T.Store(T.MultiplyAdd(b, scales, T.Load(target + i + T.Count)), target + i + T.Count);
        }

        float sum = T.Sum(sums), square = T.Sum(squares + otherSquares);
        for (; i < length; i++)
        {
            float value = source[i] - level;
            sum += value;
            square += value * value;
            target[i] += value * scale;
        }

        return (sum, square);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(T* values, float[] target, int cell, int rows) =>
        new ReadOnlySpan<float>(values, rows).CopyTo(target.AsSpan(cell));

    /// <summary>
    /// Measures the values, and removes their mean. It makes no call, which would spill every register.
    /// </summary>
    /// <param name="upcoming">The next profiles, which are fetched meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Summarize(T* values, nint length, Summary* summary, float* upcoming)
    {
        // Sums are taken about the first sample, since a baseline can be a million times the noise.
        nint half = length / 2;
        bool isOdd = length % 2 == 1;
        T first = values[0], last = values[length - 1];
        T early = default, late = isOdd ? last - first : default;
        T lowest = last, highest = last;
        for (nint i = 0; i < half; i++, upcoming += T.Count)
        {
            CacheHint.Fetch(upcoming);
            T a = values[i], b = values[half + i];
            early += a - first;
            late += b - first;
            lowest = T.Min(lowest, T.Min(a, b));
            highest = T.Max(highest, T.Max(a, b));
        }

        T rise = (early + late) / T.All(length), mean = first + rise;
        T squares = default, otherSquares = default;
        for (nint i = 0; i < half; i++, upcoming += 2 * T.Count)
        {
            CacheHint.Fetch(upcoming);
            CacheHint.Fetch(upcoming + T.Count);
            T a = values[i] - mean, b = values[half + i] - mean;
            values[i] = a;
            values[half + i] = b;
            squares = T.MultiplyAdd(a, a, squares);
            otherSquares = T.MultiplyAdd(b, b, otherSquares);
        }

        last -= mean;
        values[length - 1] = last;
        squares += otherSquares + (isOdd ? last * last : default);
        summary->Mean = mean;
        summary->Variance = squares / T.All(length);
        summary->Range = highest - lowest;
        summary->Tilt = early / T.All(Math.Max(1, half)) - rise;
    }

    /// <summary>Puts each row's off-pulse samples in its lane. Most rows start where the first does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(float* profiles, int cell, int rows)
    {
        int bins = Window.Block.BinCount, start = Window.OffPulseStart(cell);
        _fft.Profiles.Gather(profiles, rows, bins, start, _length);
        double[] lags = Window.Lags;
        for (int lane = 1; lane < rows; lane++)
        {
            int ownStart = lags[cell + lane] == lags[cell] ? start : Window.OffPulseStart(cell + lane);
            for (int i = 0; ownStart != start && i < _length; i++)
            {
                _fft.Profiles.Floats[i * T.Count + lane] = profiles[lane * bins + (ownStart + i) % bins];
            }
        }
    }

    private struct Summary
    {
        public T Mean, Variance, Range, Tilt;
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
