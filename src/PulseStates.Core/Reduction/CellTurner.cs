using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Copies cells out of a block in one visit: decoded, less their baselines, turned by whole bins, and with their first
/// bins replaced by those of the next row if they run on into it.
/// </summary>
/// <param name="rowStarts">[channel]: the stored bin that was first in time.</param>
internal sealed unsafe class CellTurner(WeightedRows rows, CellShares shares, int[] rowStarts)
{
    private readonly PulseBlock _block = rows.Block;

    /// <summary>Sets target[b] to stored bin (firstBin + b) modulo the bin count.</summary>
    /// <param name="target">Up to <see cref="StoredProfiles.Slack"/> floats past the length are overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(int row, int channel, int stokes, int firstBin, float* target, int length)
    {
        if (WideLanes.IsSupported)
        {
            Copy<WideLanes>(row, channel, stokes, firstBin, target, length);
        }
        else
        {
            Copy<PortableLanes>(row, channel, stokes, firstBin, target, length);
        }
    }

    /// <summary>target = sample·step + zero, in whole pairs of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyRun<T, TFormat>(byte* source, float* target, int count, float step, float zero)
        where T : unmanaged, ILanes<T>
        where TFormat : struct, ISampleFormat
    {
        T steps = TFormat.Steps<T>(step), zeros = T.All(zero);
        for (float* end = target + count; target < end; target += 2 * T.Count, source += 2 * T.Count * TFormat.Width)
        {
            TFormat.Load(source, out T first, out T second);
            T.Store(T.MultiplyAdd(first, steps, zeros), target);
            T.Store(T.MultiplyAdd(second, steps, zeros), target + T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Copy<T>(int row, int channel, int stokes, int firstBin, float* target, int length)
        where T : unmanaged, ILanes<T>
    {
        int cell = _block.Cell(row, channel), bins = _block.BinCount, taken = shares.BinsOfNextRow[cell];
        float[] baselines = rows.Baselines[stokes];
        StoredProfiles profiles = _block.Stored(row, taken > 0 ? 2 : 1, channel, stokes);
        int bin = firstBin, inTime = bin - rowStarts[channel] + (bin < rowStarts[channel] ? bins : 0);
        fixed (byte* bytes = profiles.Bytes)
        {
            // A run ends where the stored bins wrap, or where the other row takes over. The next mends its overshoot.
            for (int done = 0; done < length;)
            {
                int later = inTime < taken ? 1 : 0;
                int count = Math.Min(Math.Min(length - done, bins - bin), (inTime < taken ? taken : bins) - inTime);
                byte* source = bytes + later * profiles.RowStride + bin * profiles.Width;
                if (profiles.IsPacked)
                {
                    float zero = profiles.Zeros[later] - baselines[cell + later];
                    CopyRun<T, PackedSamples>(source, target + done, count, profiles.Steps[later], zero);
                }
                else
                {
                    CopyRun<T, FloatSamples>(source, target + done, count, 1, -baselines[cell + later]);
                }

                done += count;
                bin = bin + count < bins ? bin + count : 0;
                inTime = inTime + count < bins ? inTime + count : 0;
            }
        }
    }
}
