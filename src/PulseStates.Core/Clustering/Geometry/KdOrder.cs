using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>Orders points as the leaves of a k-d tree, so that each block of them is compact.</summary>
internal static class KdOrder
{
    /// <summary>[slot]: the point that goes there. Within a block, points keep their order.</summary>
    public static int[] Of(PointSet points, RunContext context)
    {
        // A key holds a coordinate above the point's index, so no two are equal and duplicates need no care.
        var keys = new long[points.Count];
        for (int point = 0; point < keys.Length; point++)
        {
            keys[point] = point;
        }

        Split(points, keys, context);
        var blocks = new int[points.Count];
        for (int slot = 0; slot < keys.Length; slot++)
        {
            blocks[(int)keys[slot]] = slot / PointSet.BlockSize;
        }

        var order = new int[points.Count];
        var filled = new int[points.PaddedCount / PointSet.BlockSize];
        for (int point = 0; point < order.Length; point++)
        {
            int block = blocks[point];
            order[block * PointSet.BlockSize + filled[block]] = point;
            filled[block]++;
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Split(PointSet points, Span<long> keys, RunContext context)
    {
        if (keys.Length <= PointSet.BlockSize)
        {
            return;
        }

        context.Token.ThrowIfCancellationRequested();
        ReadOnlySpan<float> coordinates = points.Axis(WidestAxis(points, keys));
        foreach (ref long key in keys)
        {
            int point = (int)key;
            key = ((long)OrderedBits(coordinates[point]) << 32) | (uint)point;
        }

        int blockCount = (keys.Length + PointSet.BlockSize - 1) / PointSet.BlockSize;
        int half = blockCount / 2 * PointSet.BlockSize;
        MoveLeastToFront(keys, half);
        Split(points, keys[..half], context);
        Split(points, keys[half..], context);
    }

    /// <summary>An integer that sorts as the float does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int OrderedBits(float value)
    {
        int bits = BitConverter.SingleToInt32Bits(value);
        int flipIfNegative = (bits >> 31) & int.MaxValue;
        return bits ^ flipIfNegative;
    }

    /// <summary>By the variance of some dozens of the points: their extent would follow one giant pulse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WidestAxis(PointSet points, Span<long> keys)
    {
        Vector4 origin = points[(int)keys[0]];
        Vector4 sum = default;
        Vector4 squares = default;
        int count = 0;
        int oddStride = (keys.Length / PointSet.BlockSize) | 1;
        for (int index = 0; index < keys.Length; index += oddStride)
        {
            Vector4 offset = points[(int)keys[index]] - origin;
            sum += offset;
            squares += offset * offset;
            count++;
        }

        Vector4 spread = squares - sum * sum / count;
        int widest = 0;
        for (int axis = 1; axis < PointSet.Dimensions; axis++)
        {
            widest = spread[axis] > spread[widest] ? axis : widest;
        }

        return widest;
    }

    /// <summary>Quickselect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MoveLeastToFront(Span<long> keys, int count)
    {
        uint draw = 1;
        while (count > 0 && count < keys.Length)
        {
            long drawn = keys[(int)((draw >> 4) % keys.Length)];
            int front = Partition(keys, Median(drawn, keys[keys.Length / 2], keys[^1]));
            if (front <= count)
            {
                keys = keys[front..];
                count -= front;
            }
            else
            {
                keys = keys[..front];
            }

            // A linear congruential generator, so that no order of the input makes every pivot bad.
            draw = draw * 1664525 + 1013904223;
        }
    }

    private static long Median(long a, long b, long c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    /// <summary>
    /// Moves the keys up to the pivot to the front, with no branch in its loop, and returns how many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<long> keys, long pivot)
    {
        int front = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            long key = keys[index];
            keys[index] = keys[front];
            keys[front] = key;
            front += key <= pivot ? 1 : 0;
        }

        if (front < keys.Length)
        {
            return front;
        }

        // The pivot was the greatest key: set it aside, so that every round makes headway.
        keys[keys.IndexOf(pivot)] = keys[^1];
        keys[^1] = pivot;
        return front - 1;
    }
}
