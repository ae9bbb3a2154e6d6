using System.Runtime.CompilerServices;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Which pulse each cell of some rows belongs to, and with what weight: that of its own row if rows are aligned, and
/// that which the sweep gives if they are streamed. Arrays of cells are indexed like the block's.
/// </summary>
/// <param name="sweep">Null for aligned rows.</param>
internal sealed class CellShares(WeightedRows rows, Sweep? sweep)
{
    /// <summary>[cell]: as in <see cref="CellPlace"/>.</summary>
    public int[] RowsLater { get; } = new int[rows.Lags.Length];

    /// <summary>[cell]: as in <see cref="CellPlace"/>.</summary>
    public int[] BinsOfNextRow { get; } = new int[rows.Lags.Length];

    /// <summary>[cell]: 0 if it has no part in this sum.</summary>
    public float[] Weights { get; } = new float[rows.Lags.Length];

    /// <summary>Places and weighs the cells of a strip, and adds their weights to those of their pulses.</summary>
    /// <param name="blockStart">Which row of the observation the block's row 0 is.</param>
    /// <param name="seamOnly">Whether to leave out the cells that lie in one row.</param>
    public void Find(RowRange range, RowRange channels, int strip, int blockStart, StripSums target, bool seamOnly)
    {
        for (int channel = channels.First; channel < channels.End; channel++)
        {
            Place(range, channel);
            Weigh(range, channel, strip, blockStart, target, seamOnly);
        }
    }

    /// <summary>
    /// The least RowsLater above a given one among the cells that have weight; null if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? NextLateness(RowRange range, RowRange channels, int previous)
    {
        int least = int.MaxValue;
        for (int channel = channels.First; channel < channels.End; channel++)
        {
            int first = rows.Block.Cell(range.First, channel);
            ReadOnlySpan<int> rowsLater = RowsLater.AsSpan(first, range.Count);
            for (int i = 0; i < rowsLater.Length; i++)
            {
                if (rowsLater[i] > previous && rowsLater[i] < least && Weights[first + i] > 0)
                {
                    least = rowsLater[i];
                }
            }
        }

        return least == int.MaxValue ? null : least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(RowRange range, int channel)
    {
        PulseBlock block = rows.Block;
        int first = block.Cell(range.First, channel);
        ReadOnlySpan<double> lags = rows.Lags.AsSpan(first, range.Count);
        Span<int> rowsLater = RowsLater.AsSpan(first, lags.Length), taken = BinsOfNextRow.AsSpan(first, lags.Length);
        CellPlace place = default;
        for (int i = 0; sweep is not null && i < lags.Length; i++)
        {
            if (i == 0 || lags[i] != lags[i - 1])
            {
                place = sweep.Place(block.Frequencies[first + i], block.Timing[range.First + i]);
            }

            rowsLater[i] = place.RowsLater;
            taken[i] = place.BinsOfNextRow;
        }
    }

    /// <summary>A cell of two rows is as bad as the worse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(RowRange range, int channel, int strip, int blockStart, StripSums target, bool seamOnly)
    {
        int first = rows.Block.Cell(range.First, channel), count = range.Count;
        int stripCount = target.Strips.Count, firstPulse = blockStart + range.First - target.FirstPulse;
        ReadOnlySpan<int> rowsLater = RowsLater.AsSpan(first, count), taken = BinsOfNextRow.AsSpan(first, count);
        ReadOnlySpan<float> own = rows.Weights.AsSpan(first, count), variances = rows.Variances.AsSpan(first, count);
        ReadOnlySpan<float> inFile = rows.Block.Weights.AsSpan(first, count);
        Span<float> weights = Weights.AsSpan(first, count), rowWeights = target.RowWeights.AsSpan(0, target.PulseCount);
        float[] stripWeights = target.Weights, stripVariances = target.Variances;
        for (int i = 0; i < count; i++)
        {
            int pulse = firstPulse + i - rowsLater[i];
            int last = taken[i] > 0 ? i + 1 : i;
            bool isAtHand = last < count && (last > i || !seamOnly);
            if (!isAtHand || (uint)pulse >= (uint)rowWeights.Length)
            {
                weights[i] = 0;
                continue;
            }

            float weight = float.MinNative(own[i], own[last]);
            float variance = (variances[i] + variances[last]) / 2;
            weights[i] = weight;
            stripWeights[pulse * stripCount + strip] += weight;
            stripVariances[pulse * stripCount + strip] += weight * weight * variance;
            rowWeights[pulse] += float.MinNative(inFile[i], inFile[last]);
        }
    }
}
