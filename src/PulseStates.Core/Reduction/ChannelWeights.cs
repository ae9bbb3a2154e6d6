using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Reduction;

/// <summary>Each cell's weight in the band average: the file's weight over its off-pulse variance.</summary>
internal sealed class ChannelWeights(CleaningWindow window)
{
    private readonly float[] _variances = new float[window.Block.Capacity];
    private readonly float[] _usual = new float[window.Block.ChannelCount];

    /// <summary>[cell], on a scale of the window's own.</summary>
    public float[] Values { get; } = new float[window.Lags.Length];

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
                float weight = typical > 0 ? typical / float.MaxNative(variance, typical / 4) : 1;
                Values[cell] = block.Flags[cell] == CellFlag.Clean ? block.Weights[cell] * weight : 0;
            }
        }
    }
}
