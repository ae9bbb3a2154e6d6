using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Gives each cell of a cleaned window its weight: the file's, over its off-pulse variance if it is plainly noisy.
/// A quiet channel gets no more than the others, because the edge of a bandpass is quiet and has lost its signal too.
/// Only the dynamic spectrum can tell the two apart, so full 1/σ² weights wait until sub-bands have been divided by it.
/// </summary>
internal sealed class CellWeigher(CleaningWindow window)
{
    /// <summary>
    /// Times the typical variance. Up to here equal weights cost at most 6 % of the signal-to-noise ratio.
    /// </summary>
    private const float Noisy = 2;

    /// <summary>Times the typical variance: a nearly dead channel must not take over the band.</summary>
    private const float Quietest = 0.25f;

    private readonly float[] _values = new float[Math.Max(window.Block.Capacity, window.Block.ChannelCount)];

    /// <summary>[channel]: the median variance of its live cells.</summary>
    private readonly float[] _usual = new float[window.Block.ChannelCount];

    public WeightedRows Weighted { get; } = new(window.Block, window.Lags);

    /// <summary>Sets the weights, variances and baselines of the window's present rows.</summary>
    public void Weigh()
    {
        for (int channel = 0; channel < _usual.Length; channel++)
        {
            _usual[channel] = UsualVariance(channel);
        }

        float typical = TypicalVariance();
        for (int channel = 0; channel < _usual.Length; channel++)
        {
            WeighChannel(channel, typical);
        }

        window.Statistics.OffPulseMean.CopyTo(Weighted.Baselines[0], 0);
        for (int stokes = 1; stokes < window.Block.StokesCount; stokes++)
        {
            MeasureBaselines(stokes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float UsualVariance(int channel)
    {
        PulseBlock block = window.Block;
        float[] variances = window.Statistics.OffPulseVariance;
        int first = block.Cell(0, channel), count = 0;
        for (int cell = first; cell < first + block.PulseCount; cell++)
        {
            _values[count] = variances[cell];
            count += block.Flags[cell] == CellFlag.Clean ? 1 : 0;
        }

        return Robust.LowMedian(_values.AsSpan(0, count));
    }

    /// <summary>The median over the live channels.</summary>
    private float TypicalVariance()
    {
        int count = 0;
        foreach (float variance in _usual)
        {
            _values[count] = variance;
            count += variance > 0 ? 1 : 0;
        }

        return Robust.LowMedian(_values.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighChannel(int channel, float typical)
    {
        // One profile's variance is so rough that weighting by it would add noise; it counts only when it is 3 σ off.
        PulseBlock block = window.Block;
        float[] variances = window.Statistics.OffPulseVariance;
        float usual = _usual[channel];
        float tolerance = 3 * MathF.Sqrt(2f / window.OffPulseLength) * usual;
        int first = block.Cell(0, channel);
        for (int cell = first; cell < first + block.PulseCount; cell++)
        {
            bool isLive = block.Flags[cell] == CellFlag.Clean;
            float variance = Math.Abs(variances[cell] - usual) > tolerance ? variances[cell] : usual;
            float relative = isLive && typical > 0 ? float.MaxNative(variance / typical, Quietest) : 1;
            float penalty = relative > Noisy ? relative : 1;
            Weighted.Variances[cell] = relative;
            Weighted.Weights[cell] = isLive ? block.Weights[cell] / penalty : 0;
        }
    }

    private void MeasureBaselines(int stokes)
    {
        PulseBlock block = window.Block;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int row = 0; row < block.PulseCount; row++)
            {
                int cell = block.Cell(row, channel);
                Span<float> profile = block.Profile(row, channel, stokes);
                float baseline = Rows.Mean(profile, window.OffPulseStart(cell), window.OffPulseLength);
                Weighted.Baselines[stokes][cell] = baseline;
            }
        }
    }
}
