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

        int[] order = new int[points.Count], filled = new int[points.PaddedCount / PointSet.BlockSize];
        for (int point = 0; point < order.Length; point++)
        {
            order[(blocks[point] * PointSet.BlockSize) + filled[blocks[point]]++] = point;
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
            int bits = BitConverter.SingleToInt32Bits(coordinates[(int)key]);
            key = ((long)(bits ^ ((bits >> 31) & int.MaxValue)) << 32) | (uint)key;
        }

        int half = (keys.Length + PointSet.BlockSize - 1) / PointSet.BlockSize / 2 * PointSet.BlockSize;
        MoveLeastToFront(keys, half);
        Split(points, keys[..half], context);
        Split(points, keys[half..], context);
    }

    /// <summary>By the variance of some dozens of the points: their extent would follow one giant pulse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WidestAxis(PointSet points, Span<long> keys)
    {
        Vector4 origin = points[(int)keys[0]], sum = default, squares = default;
        int count = 0;
        for (int index = 0; index < keys.Length; index += (keys.Length / PointSet.BlockSize) | 1, count++)
        {
            Vector4 offset = points[(int)keys[index]] - origin;
            (sum, squares) = (sum + offset, squares + (offset * offset));
        }

        Vector4 spread = squares - (sum * sum / count);
        int widest = 0;
        for (int axis = 1; axis < PointSet.Dimensions; axis++)
        {
            widest = spread[axis] > spread[widest] ? axis : widest;
        }

        return widest;
    }

    /// <summary>Quickselect, with no branch in its inner loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MoveLeastToFront(Span<long> keys, int count)
    {
        for (uint draw = 1; count > 0 && count < keys.Length; draw = (draw * 1664525) + 1013904223)
        {
            long a = keys[(int)((draw >> 4) % keys.Length)], b = keys[keys.Length / 2], c = keys[^1];
            long pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            int front = 0;
            for (int index = 0; index < keys.Length; index++)
            {
                long key = keys[index];
                keys[index] = keys[front];
                keys[front] = key;
                front += key <= pivot ? 1 : 0;
            }

            if (front == keys.Length)
            {
                // The pivot was the greatest key: set it aside, so that every round makes headway.
                keys[keys.IndexOf(pivot)] = keys[^1];
                keys[--front] = pivot;
            }

            if (front <= count)
            {
                keys = keys[front..];
                count -= front;
            }
            else
            {
                keys = keys[..front];
            }
        }
    }
}
