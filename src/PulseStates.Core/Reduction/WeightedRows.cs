using System.Runtime.CompilerServices;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Cleaned rows as stored, with all that summing them takes. Arrays of cells are indexed like the block's.
/// </summary>
/// <param name="lags">[cell]: bin b of the turned profile is stored at bin b + lag, modulo the bin count.</param>
internal sealed class WeightedRows(PulseBlock block, double[] lags)
{
    public PulseBlock Block => block;

    public double[] Lags => lags;

    /// <summary>[cell]: its weight in a sum over channels; 0 if it is flagged.</summary>
    public float[] Weights { get; } = new float[lags.Length];

    /// <summary>[cell]: its off-pulse variance over the window's typical one.</summary>
    public float[] Variances { get; } = new float[lags.Length];

    /// <summary>[Stokes][cell]: its off-pulse mean.</summary>
    public float[][] Baselines { get; } = NewBaselines(block);

    /// <summary>Room for two rows of an observation.</summary>
    public static WeightedRows Pair(PulseObservation observation, int stokesCount)
    {
        var block = new PulseBlock(2, observation.ChannelCount, observation.BinCount, stokesCount);
        return new WeightedRows(block, new double[block.Weights.Length]);
    }

    /// <summary>Copies a row into other rows of the same shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyRow(int row, WeightedRows target, int targetRow)
    {
        block.CopyRow(row, 0, target.Block, targetRow);
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            int from = block.Cell(row, channel), to = target.Block.Cell(targetRow, channel);
            target.Lags[to] = Lags[from];
            target.Weights[to] = Weights[from];
            target.Variances[to] = Variances[from];
            for (int stokes = 0; stokes < block.StokesCount; stokes++)
            {
                target.Baselines[stokes][to] = Baselines[stokes][from];
            }
        }
    }

    private static float[][] NewBaselines(PulseBlock block)
    {
        var baselines = new float[block.StokesCount][];
        for (int stokes = 0; stokes < baselines.Length; stokes++)
        {
            baselines[stokes] = new float[block.Weights.Length];
        }

        return baselines;
    }
}
