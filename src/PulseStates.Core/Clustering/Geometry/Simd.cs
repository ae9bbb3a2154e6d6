using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>What <see cref="Vector{T}"/> lacks for the clustering kernels.</summary>
internal static class Simd
{
    /// <summary>Bounds are not checked: the arrays are padded to whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(T[] values, int first) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)first);

    /// <summary>Bit i is set if lane i of the mask is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bits(Vector<int> mask) => Vector<int>.Count switch
    {
        4 => mask.AsVector128().ExtractMostSignificantBits(),
        8 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => mask.AsVector512().ExtractMostSignificantBits(),
    };

    /// <summary>Bit i is set if lane i is at most the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong BitsUpTo(Vector<float> values, float limit) =>
        Bits(Vector.LessThanOrEqual(values, new Vector<float>(limit)));

    /// <summary>How many values at the start of <paramref name="a"/> equal those of <paramref name="b"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountEqual(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        int count = 0;
        for (; count <= a.Length - Vector<int>.Count; count += Vector<int>.Count)
        {
            ulong differing = Bits(~Vector.Equals(Vector.Create(a[count..]), Vector.Create(b[count..])));
            if (differing != 0)
            {
                return count + BitOperations.TrailingZeroCount(differing);
            }
        }

        while (count < a.Length && a[count] == b[count])
        {
            count++;
        }

        return count;
    }

    /// <summary>Clears the lowest set bit and returns its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pop(ref ulong bits)
    {
        int place = BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return place;
    }
}
