using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Sums of products of many variables: the heart of a covariance matrix.</summary>
internal static unsafe class LaneGram
{
    /// <summary>Variables are taken this many at a time, and observations this many.</summary>
    public const int RowStep = 4, ColumnStep = 16;

    /// <summary>Adds X·Xᵀ to the lower triangle of <paramref name="gram"/>, which is [size, size].</summary>
    /// <param name="rows">
    /// X as [variable, stride], with room for a multiple of RowStep variables, and zeros up to a multiple of
    /// ColumnStep columns.
    /// </param>
    public static void Add(ReadOnlySpan<float> rows, int size, int stride, int columns, Span<double> gram)
    {
        fixed (float* start = rows[..((size + RowStep - 1) / RowStep * RowStep * stride)])
        {
            if (WideLanes.IsSupported)
            {
                Add<WideLanes>(start, size, stride, columns, gram);
            }
            else
            {
                Add<PortableLanes>(start, size, stride, columns, gram);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(float* rows, int size, nint stride, int columns, Span<double> gram)
        where T : unmanaged, ILanes<T>
    {
        // [variable of four, variable of two].
        T* sums = stackalloc T[2 * RowStep];
        for (int i = 0; i < size; i += RowStep)
        {
            for (int j = 0; j < i + RowStep; j += 2)
            {
                SumProducts(rows + i * stride, rows + j * stride, stride, columns, sums);
                for (int k = 0; k < 2 * RowStep; k++)
                {
                    int row = i + k / 2, column = j + k % 2;
                    if (row < size && column <= row)
                    {
                        gram[row * size + column] += T.Sum(sums[k]);
                    }
                }
            }
        }
    }

    /// <summary>Four variables from x on, times two from y on: eight sums, which stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SumProducts<T>(float* x, float* y, nint stride, int columns, T* sums)
        where T : unmanaged, ILanes<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default;
        T b0 = default, b1 = default, b2 = default, b3 = default;
        for (float* end = x + columns; x < end; x += T.Count, y += T.Count)
        {
            T a = T.Load(y), b = T.Load(y + stride);
            T x0 = T.Load(x), x1 = T.Load(x + stride), x2 = T.Load(x + 2 * stride), x3 = T.Load(x + 3 * stride);
            a0 = T.MultiplyAdd(a, x0, a0);
            a1 = T.MultiplyAdd(a, x1, a1);
            a2 = T.MultiplyAdd(a, x2, a2);
            a3 = T.MultiplyAdd(a, x3, a3);
            b0 = T.MultiplyAdd(b, x0, b0);
            b1 = T.MultiplyAdd(b, x1, b1);
            b2 = T.MultiplyAdd(b, x2, b2);
            b3 = T.MultiplyAdd(b, x3, b3);
        }

        sums[0] = a0;
        sums[1] = b0;
        sums[2] = a1;
        sums[3] = b1;
        sums[4] = a2;
        sums[5] = b2;
        sums[6] = a3;
        sums[7] = b3;
    }
}
