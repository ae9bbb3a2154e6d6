using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Each cell's weight in its sub-band: the file's weight, over its off-pulse variance if it is plainly noisy. A quiet channel
/// gets no more than the others, because the edge of a bandpass is quiet and has lost its signal too. Only the dynamic spectrum
/// can tell the two apart, so the full 1/σ² weights are applied to the sub-bands after they have been divided by it.
/// </summary>
internal sealed class ChannelWeights(CleaningWindow window)
{
    /// <summary>Times the typical variance. Up to here equal weights cost at most 6 % of the signal-to-noise ratio.</summary>
    private const float Noisy = 2;

    private readonly float[] _variances = new float[window.Block.Capacity];
    private readonly float[] _usual = new float[window.Block.ChannelCount];

    /// <summary>[cell].</summary>
    public float[] Values { get; } = new float[window.Lags.Length];

    /// <summary>[cell]: its off-pulse variance over the window's typical one.</summary>
    public float[] Variances { get; } = new float[window.Lags.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure()
    {
        PulseBlock block = window.Block;
        float[] variances = window.Statistics.OffPulseVariance;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            int count = 0;
            for (int cell = block.Cell(0, channel), end = cell + block.PulseCount; cell < end; cell++)
            {
                _variances[count] = variances[cell];
                count += block.Flags[cell] == CellFlag.Clean ? 1 : 0;
            }

            _usual[channel] = Robust.LowMedian(_variances.AsSpan(0, count));
        }

        // A nearly dead channel must not take over the band, so no cell counts as more than twice as quiet as the typical one.
        float typical = Robust.LowMedian([.. _usual.Where(variance => variance > 0)]);
        float tolerance = 3 * MathF.Sqrt(2f / window.OffPulseLength);
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            // One profile's variance is so rough that weighting by it would add noise; it counts only when it plainly differs.
            float usual = _usual[channel];
            for (int cell = block.Cell(0, channel), end = cell + block.PulseCount; cell < end; cell++)
            {
                float variance = Math.Abs(variances[cell] - usual) > tolerance * usual ? variances[cell] : usual;
                bool clean = block.Flags[cell] == CellFlag.Clean;
                Variances[cell] = variance = clean && typical > 0 ? float.MaxNative(variance / typical, 0.25f) : 1;
                Values[cell] = clean ? block.Weights[cell] / (variance > Noisy ? variance : 1) : 0;
            }
        }
    }
}
