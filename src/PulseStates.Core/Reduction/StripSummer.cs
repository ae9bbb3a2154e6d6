using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>Dedisperses a cleaned window and sums its channels into sub-bands. An instance serves one worker.</summary>
internal abstract class StripSummer(CleaningWindow window)
{
    private readonly ChannelWeights _weights = new(window);
    private readonly PhaseWindow _offPulse = window.Windows?.OffPulse ?? new PhaseWindow(0, window.Block.BinCount, window.Block.BinCount);

    protected CleaningWindow Window => window;

    protected float[] Weights => _weights.Values;

    public static StripSummer Of(CleaningWindow window) =>
        WideLanes.IsSupported ? new LaneStripSummer<WideLanes>(window) : new LaneStripSummer<PortableLanes>(window);

    /// <summary>Appends the window's rows from <paramref name="firstRow"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(int firstRow, StripSums target)
    {
        PulseBlock block = window.Block;
        int rows = block.PulseCount - firstRow, at = target.PulseCount, channels = block.ChannelCount, subbands = target.Strips.Count;
        _weights.Measure();
        Array.Copy(block.Timing, firstRow, target.Timing, at, rows);
        Array.Clear(target.RowWeights, at, rows);
        Array.Clear(target.Weights, at * subbands, rows * subbands);
        Array.Clear(target.Variances, at * subbands, rows * subbands);
        for (int subband = 0; subband < subbands; subband++)
        {
            int first = target.Strips.FirstChannel(subband), end = target.Strips.FirstChannel(subband + 1);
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

            for (int stokes = 0; stokes < block.StokesCount; stokes++)
            {
                if (wholeBins)
                {
                    SumByWholeBins(firstRow, first..end, target, subband, stokes);
                }
                else
                {
                    SumByPhaseRamps(firstRow, first..end, target, subband, stokes);
                }

                for (int row = at; row < at + rows; row++)
                {
                    Span<float> sum = target.Sum(row, subband, stokes);
                    Rows.Set(sum, sum, 1, Rows.Moments(sum, _offPulse).Sum / _offPulse.Length);
                }
            }
        }

        target.PulseCount += rows;
    }

    /// <summary>Sets one sub-band of the rows after the target's last.</summary>
    protected abstract void SumByPhaseRamps(int firstRow, Range channels, StripSums target, int subband, int stokes);

    private void SumByWholeBins(int firstRow, Range channels, StripSums target, int subband, int stokes)
    {
        PulseBlock block = window.Block;
        for (int row = firstRow; row < block.PulseCount; row++)
        {
            Span<float> sum = target.Sum(target.PulseCount + row - firstRow, subband, stokes);
            sum.Clear();
            for (int channel = channels.Start.Value; channel < channels.End.Value; channel++)
            {
                int cell = block.Cell(row, channel), lag = (int)(window.Lags[cell] + 0.5) % block.BinCount;
                Span<float> profile = block.Profile(row, channel, stokes);
                Rows.AddTurned(sum, profile, lag, Weights[cell], stokes == 0 ? window.Statistics.OffPulseMean[cell] : profile[0]);
            }
        }
    }
}
