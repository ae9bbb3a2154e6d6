using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>Dedisperses a cleaned window and sums its channels into sub-bands. An instance serves one worker.</summary>
internal abstract class SubbandSummer(CleaningWindow window)
{
    private readonly ChannelWeights _weights = new(window);
    private readonly PhaseWindow _offPulse = window.Windows?.OffPulse ?? new PhaseWindow(0, window.Block.BinCount, window.Block.BinCount);

    protected CleaningWindow Window => window;

    protected float[] Weights => _weights.Values;

    public static SubbandSummer Of(CleaningWindow window) =>
        WideLanes.IsSupported ? new LaneSubbandSummer<WideLanes>(window) : new LaneSubbandSummer<PortableLanes>(window);

    /// <summary>Appends the window's rows from <paramref name="firstRow"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(int firstRow, SubbandSums target)
    {
        PulseBlock block = window.Block;
        int rows = block.PulseCount - firstRow, at = target.PulseCount, channels = block.ChannelCount, subbands = target.SubbandCount;
        _weights.Measure();
        Array.Copy(block.Timing, firstRow, target.Timing, at, rows);
        Array.Clear(target.RowWeights, at, rows);
        Array.Clear(target.Weights, at * subbands, rows * subbands);
        Array.Clear(target.Variances, at * subbands, rows * subbands);
        for (int subband = 0; subband < subbands; subband++)
        {
            int first = SubbandSums.Boundary(subband, subbands, channels), end = SubbandSums.Boundary(subband + 1, subbands, channels);
            bool wholeBins = true;
            for (int channel = first; channel < end; channel++)
            {
                float channelWeight = 0;
                for (int row = 0, cell = block.Cell(firstRow, channel); row < rows; row++, cell++)
                {
                    target.Weights[(at + row) * subbands + subband] += Weights[cell];
                    target.Variances[(at + row) * subbands + subband] += Weights[cell] * Weights[cell] * _weights.Variances[cell];
                    target.RowWeights[at + row] += block.Weights[cell];
                    target.Flags[(at + row) * channels + channel] = block.Flags[cell];
                    channelWeight += block.Weights[cell];
                    wholeBins = wholeBins && Math.Abs(window.Lags[cell] - Math.Round(window.Lags[cell])) < 1e-6;
                }

                target.ChannelWeights[channel] += channelWeight;
            }

            if (wholeBins)
            {
                SumByWholeBins(firstRow, first..end, target, subband);
            }
            else
            {
                SumByPhaseRamps(firstRow, first..end, target, subband);
            }

            for (int row = at; row < at + rows; row++)
            {
                Span<float> sum = target.Sum(row, subband);
                Rows.Set(sum, sum, 1, Rows.Moments(sum, _offPulse).Sum / _offPulse.Length);
            }
        }

        target.PulseCount += rows;
    }

    /// <summary>Sets one sub-band of the rows after the target's last.</summary>
    protected abstract void SumByPhaseRamps(int firstRow, Range channels, SubbandSums target, int subband);

    private void SumByWholeBins(int firstRow, Range channels, SubbandSums target, int subband)
    {
        PulseBlock block = window.Block;
        for (int row = firstRow; row < block.PulseCount; row++)
        {
            Span<float> sum = target.Sum(target.PulseCount + row - firstRow, subband);
            sum.Clear();
            for (int channel = channels.Start.Value; channel < channels.End.Value; channel++)
            {
                int cell = block.Cell(row, channel), lag = (int)(window.Lags[cell] + 0.5) % block.BinCount;
                Rows.AddTurned(sum, block.Profile(row, channel), lag, Weights[cell], window.Statistics.OffPulseMean[cell]);
            }
        }
    }
}
