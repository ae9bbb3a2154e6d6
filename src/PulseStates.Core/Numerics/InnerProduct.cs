using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics;

/// <summary>
/// Σ aᵢbᵢ in double precision. TensorPrimitives.Dot runs unoptimized through a new process's first fits.
/// </summary>
internal static class InnerProduct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double left = ref MemoryMarshal.GetReference(a);
        ref double right = ref MemoryMarshal.GetReference(b[..a.Length]);
        int width = Vector<double>.Count;

        // Two sums, so that one addition need not wait for the last.
        Vector<double> even = default;
        Vector<double> odd = default;
        int i = 0;
        for (; i <= a.Length - 2 * width; i += 2 * width)
        {
            even += Vector.LoadUnsafe(ref left, (nuint)i) * Vector.LoadUnsafe(ref right, (nuint)i);
            odd += Vector.LoadUnsafe(ref left, (nuint)(i + width)) * Vector.LoadUnsafe(ref right, (nuint)(i + width));
        }

        double sum = Vector.Sum(even + odd);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
