using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PulseStates;

/// <summary>
/// A window of samples is far larger than the cache, and is walked in strides that the processor does not foresee.
/// </summary>
internal static unsafe class CacheHint
{
    /// <summary>Floats in a cache line.</summary>
    public const int Line = 16;

    /// <summary>Starts to fetch the ends of a short run of values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<T>(ReadOnlySpan<T> values)
    {
        ref T first = ref MemoryMarshal.GetReference(values);
        Fetch((float*)Unsafe.AsPointer(ref first));
        Fetch((float*)Unsafe.AsPointer(ref Unsafe.Add(ref first, values.Length - 1)));
    }

    /// <summary>Starts to fetch a line. Any address is safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(float* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }
}
