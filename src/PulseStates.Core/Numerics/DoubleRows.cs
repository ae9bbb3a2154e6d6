using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics;

/// <summary>
/// <see cref="Rows"/> in double precision. TensorPrimitives' generic code runs unoptimized for the first second or two
/// of a process, which is all the time that a short job has.
/// </summary>
internal static class DoubleRows
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Over the length of the first.</summary>
    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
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

    /// <summary>target += scale·source.</summary>
    [MethodImpl(Hot)]
    public static void Add(Span<double> target, ReadOnlySpan<double> source, double scale)
    {
        int i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.Create<double>(target[i..]) + scale * Vector.Create(source[i..])).CopyTo(target[i..]);
        }

        for (; i < source.Length; i++)
        {
            target[i] += scale * source[i];
        }
    }

    [MethodImpl(Hot)]
    public static void Scale(Span<double> values, double scale)
    {
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (scale * Vector.Create<double>(values[i..])).CopyTo(values[i..]);
        }

        for (; i < values.Length; i++)
        {
            values[i] *= scale;
        }
    }
}
