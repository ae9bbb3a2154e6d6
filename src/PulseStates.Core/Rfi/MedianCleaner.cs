using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>
/// paz -r, which compares the power of each channel, or zap_minmax, which compares its off-pulse range.
/// </summary>
/// <param name="Window">Channels in the running median.</param>
/// <param name="Threshold">In σ.</param>
internal sealed record MedianStep(bool ByRange, int Window, double Threshold, bool IncludeOnPulse)
    : RfiStep(ByRange ? "ZapMinMax" : "PazMedian");

/// <summary>Flags, in each row, the channels that depart from a running median across the live channels.</summary>
internal sealed class MedianCleaner(MedianStep step, CleaningWindow window) : IRfiCleaner
{
    /// <summary>zap_minmax's own off-pulse window: the lowest stretch of each profile.</summary>
    private const double BaselineTurns = 0.15;

    private readonly int _width = step.Window | 1, _channels = window.Block.ChannelCount;
    private readonly RunningMedian _median = RunningMedian.Of(window.Block.ChannelCount, step.Window | 1);

    /// <summary>[live channel] of the row that is being clipped: its cell, and its squared gap to the median.</summary>
    private readonly int[] _cells = new int[window.Block.ChannelCount];
    private readonly float[] _squares = new float[window.Block.ChannelCount];

    public void Clean(byte flag)
    {
        if (_channels <= _width)
        {
            string need = Invariant($"more channels than the {_width} of its running median");
            window.Warn(step, Invariant($"flagged nothing: it needs {need}, and there are {_channels}."));
            return;
        }

        bool anyLive = false, anyJudged = false;
        for (int first = 0; first < window.Block.PulseCount; first += _median.LaneCount)
        {
            int rows = Math.Min(_median.LaneCount, window.Block.PulseCount - first);
            PackSpectra(first, rows);
            _median.Subtract();
            for (int lane = 0; lane < rows; lane++)
            {
                int count = TakeGaps(first + lane, lane);
                anyLive |= count > 0;
                anyJudged |= count > _width && Clip(count, flag);
            }
        }

        if (anyLive && !anyJudged)
        {
            string need = Invariant($"more than {_width} live channels whose levels differ");
            window.Warn(step, $"flagged nothing in some pulses: it needs {need}.");
        }
    }

    /// <summary>The range of the samples in the stretch that has the lowest mean.</summary>
    private static float LowestRange(ReadOnlySpan<float> profile)
    {
        int length = Math.Max(1, (int)(BaselineTurns * profile.Length)), start = 0;
        double rise = 0, least = 0;
        for (int bin = 1; bin < profile.Length; bin++)
        {
            rise += profile[(bin - 1 + length) % profile.Length] - profile[bin - 1];
            if (rise < least)
            {
                least = rise;
                start = bin;
            }
        }

        float low = profile[start], high = low;
        for (int i = 1; i < length; i++)
        {
            float value = profile[(start + i) % profile.Length];
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        return high - low;
    }

    /// <summary>The value that the original compares, which knows nothing of where the pulse is.</summary>
    private float OfWholeTurn(ReadOnlySpan<float> profile) =>
        step.ByRange ? LowestRange(profile) : Rows.Mean(profile, 0, profile.Length);

    /// <summary>Puts the values of each row's live channels, with no holes, in a lane of the running median.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackSpectra(int firstRow, int rows)
    {
        PulseBlock block = window.Block;
        float[] offPulse = step.ByRange ? window.Statistics.OffPulseRange : window.Statistics.OffPulseMean;
        Span<float> series = _median.Series;
        series.Fill(float.PositiveInfinity);
        int lanes = _median.LaneCount;
        for (int row = firstRow; row < firstRow + rows; row++)
        {
            int at = row - firstRow;
            for (int channel = 0; channel < _channels; channel++)
            {
                int cell = block.Cell(row, channel);
                if (block.Flags[cell] == CellFlag.Clean)
                {
                    series[at] = step.IncludeOnPulse ? OfWholeTurn(block.Peek(row, channel)) : offPulse[cell];
                    at += lanes;
                }
            }
        }
    }

    /// <summary>Sets the cells and squares of a row, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeGaps(int row, int lane)
    {
        PulseBlock block = window.Block;
        ReadOnlySpan<float> gaps = _median.Gaps;
        int count = 0, lanes = _median.LaneCount;
        for (int channel = 0; channel < _channels; channel++)
        {
            int cell = block.Cell(row, channel);
            if (block.Flags[cell] == CellFlag.Clean)
            {
                float gap = gaps[count * lanes + lane];
                _cells[count] = cell;
                _squares[count] = gap * gap;
                count++;
            }
        }

        return count;
    }

    /// <summary>Clips one row until no channel goes. False if its channels have no spread.</summary>
    private bool Clip(int count, byte flag)
    {
        float variance = Variance(count, out float largest);
        if (!(largest > 0))
        {
            return false;
        }

        // The original's test of neighbours can flag a channel although none is beyond the limit.
        double squaredThreshold = step.Threshold * step.Threshold;
        while (variance > 0
            && (largest > squaredThreshold * variance || step.IncludeOnPulse)
            && FlagBeyond(squaredThreshold * variance, count, flag))
        {
            variance = Variance(count, out largest);
        }

        return true;
    }

    /// <summary>Of the gaps of the channels that are still live.</summary>
    /// <param name="largest">Their largest square.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Variance(int count, out float largest)
    {
        float[] variances = window.Statistics.OffPulseVariance;
        byte[] flags = window.Block.Flags;
        float sum = 0, most = 0, quietest = float.MaxValue;
        int live = 0, offMedian = 0;
        for (int i = 0; i < count; i++)
        {
            if (flags[_cells[i]] == CellFlag.Clean)
            {
                sum += _squares[i];
                most = float.MaxNative(most, _squares[i]);
                quietest = float.MinNative(quietest, variances[_cells[i]]);
                offMedian += _squares[i] > 0 ? 1 : 0;
                live++;
            }
        }

        largest = most;
        if (step.IncludeOnPulse)
        {
            return sum / Math.Max(1, live - 1);
        }

        // On a smooth bandpass most channels are their own median: counting those would shrink σ until good ones went.
        // One outlier among few cannot be its own yardstick, and no mean is known better than radiometer noise allows.
        float radiometer = step.ByRange ? 0 : quietest / window.OffPulseLength;
        return Math.Max(radiometer, (sum - most) / Math.Max(1, offMedian - 2));
    }

    /// <summary>Flags the channels whose squared gap is beyond a limit, and returns whether there were any.</summary>
    private bool FlagBeyond(double limit, int count, byte flag)
    {
        float perWingRms = step.ByRange ? PulseWings.RangePerRms : PulseWings.LevelPerRms;
        double largestGap = Math.Sqrt(limit);
        bool any = false;
        for (int i = 0; i < count; i++)
        {
            int cell = _cells[i];
            bool followsSpike = i > 0 && Math.Abs(_squares[i] - _squares[i - 1]) > 2 * limit;
            double spared = largestGap + perWingRms * window.Wings.Allowance[cell];
            bool goes = step.IncludeOnPulse ? _squares[i] > limit || followsSpike : _squares[i] > spared * spared;
            if (goes && window.IsLive(cell))
            {
                window.Flag(cell, flag);
                any = true;
            }
        }

        return any;
    }
}
