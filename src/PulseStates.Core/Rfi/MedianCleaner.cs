using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>paz -r, which compares the power of each channel, or zap_minmax, which compares its off-pulse range.</summary>
/// <param name="Window">Channels in the running median.</param>
/// <param name="Threshold">In σ.</param>
internal sealed record MedianStep(bool ByRange, int Window, double Threshold, bool IncludeOnPulse) : RfiStep(ByRange ? "ZapMinMax" : "PazMedian");

/// <summary>Flags, in each row, the channels that depart from a running median across the live channels.</summary>
internal sealed unsafe class MedianCleaner<T>(MedianStep step, CleaningWindow window) : IRfiCleaner
    where T : unmanaged, ILanes<T>
{
    /// <summary>zap_minmax's own off-pulse window: the lowest stretch of each profile.</summary>
    private const double BaselineTurns = 0.15;

    private readonly int _width = step.Window | 1, _channels = window.Block.ChannelCount;
    private readonly LaneSorter<T> _sorter = new(step.Window | 1);

    /// <summary>Each row's live values, packed, with +∞ before and after them.</summary>
    private readonly LaneBuffer<T> _spectra = new(window.Block.ChannelCount + (step.Window | 1));
    private readonly LaneBuffer<T> _gaps = new(window.Block.ChannelCount);

    /// <summary>[lane, live channel].</summary>
    private readonly int[] _cells = new int[T.Count * window.Block.ChannelCount];
    private readonly float[] _squares = new float[window.Block.ChannelCount];

    public void Clean(byte flag)
    {
        if (_channels <= _width)
        {
            window.Warn(step, Invariant($"flagged nothing: it needs more channels than the {_width} of its running median, and there are {_channels}."));
            return;
        }

        Span<int> counts = stackalloc int[T.Count];
        bool anyLive = false, anyJudged = false;
        for (int row = 0; row < window.Block.PulseCount; row += T.Count)
        {
            Pack(row, counts);
            SubtractMedians();
            for (int lane = 0; lane < T.Count; lane++)
            {
                anyLive |= counts[lane] > 0;
                anyJudged |= counts[lane] > _width && Clip(lane, counts[lane], flag);
            }
        }

        if (anyLive && !anyJudged)
        {
            window.Warn(step, Invariant($"flagged nothing in some pulses: it needs more than {_width} live channels whose levels differ."));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(int firstRow, Span<int> counts)
    {
        PulseBlock block = window.Block;
        ProfileStatistics statistics = window.Statistics;
        float[] values = step.ByRange ? statistics.OffPulseRange : step.IncludeOnPulse ? statistics.Mean : statistics.OffPulseMean;
        bool ownWindow = step.ByRange && step.IncludeOnPulse;
        new Span<T>(_spectra.Vectors, _spectra.Length).Fill(T.All(float.PositiveInfinity));
        float* packed = _spectra.Floats + _width / 2 * T.Count;
        counts.Clear();
        for (int lane = 0; lane < Math.Min(T.Count, block.PulseCount - firstRow); lane++)
        {
            int count = 0;
            for (int channel = 0, cell = firstRow + lane; channel < _channels; channel++, cell += block.Capacity)
            {
                if (block.Flags[cell] == CellFlag.Clean)
                {
                    packed[count * T.Count + lane] = ownWindow ? LowestRange(block.Profile(firstRow + lane, channel)) : values[cell];
                    _cells[lane * _channels + count++] = cell;
                }
            }

            counts[lane] = count;
        }
    }

    private static float LowestRange(ReadOnlySpan<float> profile)
    {
        int length = Math.Max(1, (int)(BaselineTurns * profile.Length)), start = 0;
        double rise = 0, least = 0;
        for (int bin = 1; bin < profile.Length; bin++)
        {
            rise += profile[(bin - 1 + length) % profile.Length] - profile[bin - 1];
            (least, start) = rise < least ? (rise, bin) : (least, start);
        }

        float low = profile[start], high = low;
        for (int i = 1; i < length; i++)
        {
            float value = profile[(start + i) % profile.Length];
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return high - low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractMedians()
    {
        T* spectra = _spectra.Vectors, sorted = _sorter.Values.Vectors, gaps = _gaps.Vectors;
        for (int channel = 0; channel < _channels; channel++)
        {
            T count = default;
            for (int i = 0; i < _width; i++)
            {
                sorted[i] = spectra[channel + i];
                count += T.IfLess(sorted[i], T.All(float.PositiveInfinity), T.All(1), default);
            }

            gaps[channel] = spectra[channel + _width / 2] - _sorter.Median(count);
        }
    }

    /// <summary>Clips one row until no channel goes. False if its channels have no spread.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Clip(int lane, int count, byte flag)
    {
        ReadOnlySpan<int> cells = _cells.AsSpan(lane * _channels, count);
        Span<float> squares = _squares.AsSpan(0, count);
        float* gaps = _gaps.Floats + lane;
        float[] variances = window.Statistics.OffPulseVariance;
        byte[] flags = window.Block.Flags;
        for (int i = 0; i < count; i++)
        {
            squares[i] = gaps[i * T.Count] * gaps[i * T.Count];
        }

        for (bool first = true, flagged = true; flagged; first = false)
        {
            // On a smooth bandpass most channels are their own median. Counting those would shrink σ until good channels went.
            float sum = 0, largest = 0, quietest = float.MaxValue;
            int used = 0;
            for (int i = 0; i < count; i++)
            {
                if (flags[cells[i]] == CellFlag.Clean)
                {
                    (sum, largest, quietest) = (sum + squares[i], float.MaxNative(largest, squares[i]), float.MinNative(quietest, variances[cells[i]]));
                    used += step.IncludeOnPulse || squares[i] > 0 ? 1 : 0;
                }
            }

            if (!(sum > 0))
            {
                return !first;
            }

            // A mean cannot be known better than its radiometer noise allows. One outlier among few cannot be its own yardstick.
            float floor = step.IncludeOnPulse || step.ByRange ? 0 : quietest / window.OffPulseLength;
            float variance = step.IncludeOnPulse ? sum / Math.Max(1, used - 1) : (sum - largest) / Math.Max(1, used - 2);
            double limit = step.Threshold * step.Threshold * Math.Max(floor, variance);
            flagged = false;
            for (int i = 0; limit > 0 && (largest > limit || step.IncludeOnPulse) && i < count; i++)
            {
                bool afterSpike = step.IncludeOnPulse && i > 0 && Math.Abs(squares[i] - squares[i - 1]) > 2 * limit;
                if (flags[cells[i]] == CellFlag.Clean && (squares[i] > limit || afterSpike))
                {
                    window.Flag(cells[i], flag);
                    flagged = true;
                }
            }
        }

        return true;
    }
}
