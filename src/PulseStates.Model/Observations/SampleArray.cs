using System.Runtime.CompilerServices;

namespace PulseStates;

/// <summary>
/// Large arrays of samples, not zeroed. Making one for each of a thousand short observations would cost a full garbage
/// collection each time, so their owners may hand them back.
/// </summary>
internal static unsafe class SampleArray
{
    private const int MostSpares = 64, LeastPinned = 1 << 15;

    /// <summary>Floats in an array that is worth keeping from the collector, and mapping in huge pages.</summary>
    private const int LeastKept = 1 << 21;

    /// <summary>Floats in one whose pages another core maps, while its owner begins to fill it.</summary>
    private const int LeastMappedAhead = 1 << 25;

    private const int KeptMilliseconds = 1000;

    /// <summary>Weak, so that they go when memory is wanted.</summary>
    private static readonly List<WeakReference<float[]>> Spares = [];

    /// <summary>
    /// Spare windows of one length, which the collector may not take yet. The look for the pulse hands them back just
    /// before the pass wants them, and new ones would be paid for while the old still take up memory.
    /// </summary>
    private static readonly List<float[]> Kept = [];
    private static Timer? _release;

    public static float[] Of(int length)
    {
        lock (Spares)
        {
            for (int i = Spares.Count - 1; i >= 0; i--)
            {
                if (Spares[i].TryGetTarget(out float[]? spare) && spare.Length == length)
                {
                    Spares.RemoveAt(i);
                    Kept.Remove(spare);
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
        int padded = checked(length + CacheHint.Line);
        if (padded >= LeastKept)
        {
            Release(window => window.Length != padded);
        }

        float[] samples = Of(padded);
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

    /// <summary>The same for a window from <see cref="OnCacheLine"/>, which is kept for a moment.</summary>
    public static void ReturnWindow(float[] samples)
    {
        lock (Spares)
        {
            Return(samples);
            if (samples.Length >= LeastKept)
            {
                Kept.Add(samples);
                _release ??= new Timer(_ => Release(_ => true));
                _release.Change(KeptMilliseconds, Timeout.Infinite);
            }
        }
    }

    private static void Release(Predicate<float[]> isUnwanted)
    {
        lock (Spares)
        {
            Kept.RemoveAll(isUnwanted);
        }
    }

    private static float[] Allocate(int length)
    {
        float[] samples = GC.AllocateUninitializedArray<float>(length, pinned: length >= LeastPinned);
        if (length >= LeastMappedAhead && Environment.ProcessorCount > 1)
        {
            new Thread(() => HugePages.Map(samples)) { IsBackground = true, Name = "PulseStates pages" }.Start();
        }
        else if (length >= LeastKept)
        {
            HugePages.Map(samples);
        }

        return samples;
    }
}
