using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates;

/// <summary>
/// Large arrays of samples, not zeroed. Making one for each of a thousand short observations would cost a full garbage
/// collection each time, so their owners may hand them back.
/// </summary>
internal static unsafe partial class SampleArray
{
    private const int HugePage = 2 << 20, AdviseHugePages = 14, MostSpares = 64, LeastPinned = 1 << 15;

    /// <summary>Weak, so that they go when memory is wanted.</summary>
    private static readonly List<WeakReference<float[]>> Spares = [];

    public static float[] Of(int length)
    {
        lock (Spares)
        {
            for (int i = Spares.Count - 1; i >= 0; i--)
            {
                if (Spares[i].TryGetTarget(out float[]? spare) && spare.Length == length)
                {
                    Spares.RemoveAt(i);
                    return spare;
                }
            }
        }

        return Allocate(length);
    }

    /// <summary>
    /// Vectors that straddle cache lines load at half speed. A small array may be moved later, which costs only that
    /// speed.
    /// </summary>
    public static ArraySegment<float> OnCacheLine(int length)
    {
        float[] samples = Of(checked(length + CacheHint.Line));
        nint address = (nint)Unsafe.AsPointer(ref samples[0]);
        int floatsToNextLine = (int)(-address / sizeof(float) & (CacheHint.Line - 1));
        return new ArraySegment<float>(samples, floatsToNextLine, length);
    }

    /// <summary>Nothing may use the array afterwards.</summary>
    public static void Return(float[] samples)
    {
        lock (Spares)
        {
            Spares.RemoveAll(spare => !spare.TryGetTarget(out float[]? array) || array == samples);
            Spares.RemoveRange(0, Math.Max(0, Spares.Count - MostSpares));
            Spares.Add(new WeakReference<float[]>(samples));
        }
    }

    /// <summary>
    /// On Linux it asks for huge pages: with small ones, faults and address translation take as long as the
    /// arithmetic.
    /// </summary>
    private static float[] Allocate(int length)
    {
        float[] samples = GC.AllocateUninitializedArray<float>(length, pinned: length >= LeastPinned);
        if (OperatingSystem.IsLinux() && length >= HugePage)
        {
            fixed (float* start = samples)
            {
                nint first = ((nint)start + HugePage - 1) & -HugePage;
                nint end = (nint)(start + length) & -HugePage;

                // It is only advice, and a kernel that refuses it leaves the array as it is.
                _ = Advise(first, end - first, AdviseHugePages);
            }
        }

        return samples;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
