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

    /// <summary>
    /// [lane, bin over two turns]: the rows' undispersed sums, laid out so that no profile wraps. Without cleaners all
    /// lanes share one, which nothing reads.
    /// </summary>
    private readonly LaneBuffer<T> _twoTurns;

    public LaneStatistics(CleaningWindow window, bool forCleaners)
        : base(window, forCleaners, T.Count)
    {
        _length = window.OffPulseLength;
        _padded = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, _length));
        _fft = new LaneFft<T>(_padded);
        _twoTurns = new LaneBuffer<T>(2 * window.Block.BinCount / (forCleaners ? 1 : T.Count) + 1);
    }

    protected override Span<float> TwoTurns => new(_twoTurns.Floats, _twoTurns.Length * T.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void MeasureOffPulse(in StoredProfiles profiles, int cell, Lookahead upcoming)
    {
        T* values = _fft.Profiles.Vectors;
        int rows = profiles.Count;
        Summary summary;
        upcoming.Fetch(partsLeft: 6);
        Gather(profiles, cell);
        upcoming.Fetch(partsLeft: ForCleaners ? 5 : 1);
        Summarize(values, _length, &summary);
        Keep(summary.Mean, OffPulseMean, cell, rows);
        Keep(summary.Variance, OffPulseVariance, cell, rows);
        T inverseNoise = T.IfLess(default, summary.Variance, T.All(1) / T.Sqrt(summary.Variance), default);
        Keep(inverseNoise, InverseNoise, cell, rows);
        if (ForCleaners)
        {
            Keep(summary.Range, OffPulseRange, cell, rows);
            Keep(summary.Tilt, OffPulseTilt, cell, rows);
            for (int i = _length; i < _padded; i++)
            {
                values[i] = default;
            }

            Keep(_fft.Forward(default(PeakSink), upcoming).Amplitude, OffPulseRipple, cell, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void MeasureWholeTurns(
        in StoredProfiles profiles, int firstRow, int firstChannel, int endChannel)
    {
        fixed (byte* bytes = profiles.Bytes)
        {
            for (int lane = 0; lane < profiles.Count; lane++)
            {
                byte* row = bytes + (nint)lane * profiles.RowStride;
                float* sum = _twoTurns.Floats + (ForCleaners ? 2 * lane * profiles.BinCount : 0);
                if (profiles.IsPacked)
                {
                    AddRow<PackedSamples>(row, profiles.ChannelStride, firstRow + lane, firstChannel, endChannel, sum);
                }
                else
                {
                    AddRow<FloatSamples>(row, profiles.ChannelStride, firstRow + lane, firstChannel, endChannel, sum);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(T values, float[] target, int cell, int rows) =>
        LaneMath.Spill(values, target.AsSpan(cell, rows));

    /// <summary>
    /// Measures the values, and removes their mean. It makes no call, which would spill every register.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Summarize(T* values, nint length, Summary* summary)
    {
        // Sums are taken about the first sample, since a baseline can be a million times the noise.
        nint half = length / 2;
        bool isOdd = length % 2 == 1;
        T first = values[0], last = values[length - 1];
        T early = default, late = isOdd ? last - first : default;
        T lowest = last, highest = last;
        for (T* at = values, end = values + half; at < end; at++)
        {
            T a = at[0], b = at[half];
            early += a - first;
            late += b - first;
            lowest = T.Min(lowest, T.Min(a, b));
            highest = T.Max(highest, T.Max(a, b));
        }

        T rise = (early + late) / T.All(length), mean = first + rise;
        T squares = default, otherSquares = default;
        for (T* at = values, end = values + half; at < end; at++)
        {
            T a = at[0] - mean, b = at[half] - mean;
            at[0] = a;
            at[half] = b;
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

    /// <summary>target += value·scale, where value = sample·step + zero. Returns Σ value².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float AddAndSquare<TFormat>(
        float* target, byte* source, nint length, float step, float zero, float scale)
        where TFormat : struct, ISampleFormat
    {
        T squares = default, otherSquares = default;
        T steps = TFormat.Steps<T>(step), zeros = T.All(zero), scales = T.All(scale);
        float* end = target + length;
        for (; target <= end - 2 * T.Count; target += 2 * T.Count, source += 2 * T.Count * TFormat.Width)
        {
            TFormat.Load(source, out T first, out T second);
            T a = T.MultiplyAdd(first, steps, zeros), b = T.MultiplyAdd(second, steps, zeros);
            squares = T.MultiplyAdd(a, a, squares);
            otherSquares = T.MultiplyAdd(b, b, otherSquares);
            T.Store(T.MultiplyAdd(a, scales, T.Load(target)), target);
            T.Store(T.MultiplyAdd(b, scales, T.Load(target + T.Count)), target + T.Count);
        }

        float square = T.Sum(squares + otherSquares);
        for (; target < end; target++, source += TFormat.Width)
        {
            float value = TFormat.Read(source) * step + zero;
            square += value * value;
            *target += value * scale;
        }

        return square;
    }

    /// <summary>Adds some channels of a row to its undispersed sum, and sets their mean squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddRow<TFormat>(byte* profile, nint stride, int row, int firstChannel, int endChannel, float* twoTurns)
        where TFormat : struct, ISampleFormat
    {
        PulseBlock block = Window.Block;
        PackedRows? packed = block.Packed;
        int bins = block.BinCount;
        for (int channel = firstChannel; channel < endChannel; channel++, profile += stride)
        {
            int cell = block.Cell(row, channel);
            float level = OffPulseMean[cell];
            float step = packed?.Steps[cell] ?? 1, zero = (packed?.Zeros[cell] ?? 0) - level;
            float* target = twoTurns + bins - Window.UndispersedLags[channel];
            MeanSquare[cell] = AddAndSquare<TFormat>(target, profile, bins, step, zero, InverseNoise[cell]) / bins;
        }
    }

    /// <summary>Puts each row's off-pulse samples in its lane. Most rows start where the first does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(in StoredProfiles profiles, int cell)
    {
        int start = Window.OffPulseStart(cell);
        LaneGather<T>.Run(profiles, start, _length, _fft.Profiles.Vectors);
        ReadOnlySpan<double> lags = Window.Lags.AsSpan(cell, profiles.Count);
        double wholeLag = Math.Floor(lags[0] + 0.5);
        for (int lane = 1; lane < lags.Length; lane++)
        {
            if (Math.Floor(lags[lane] + 0.5) != wholeLag)
            {
                GatherLane(profiles, lane, Window.OffPulseStart(cell + lane));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void GatherLane(in StoredProfiles profiles, int lane, int start)
    {
        float* target = _fft.Profiles.Floats + lane;
        for (int i = 0, bin = start; i < _length; i++, bin = bin + 1 < profiles.BinCount ? bin + 1 : 0)
        {
            target[i * T.Count] = profiles[lane, bin];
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
