using System.Runtime.InteropServices;

namespace PulseStates;

/// <summary>Large arrays of samples, not zeroed.</summary>
internal static unsafe partial class SampleArray
{
    private const int HugePage = 2 << 20, AdviseHugePages = 14;

    /// <summary>On Linux it asks for huge pages: with small ones, faults and address translation take as long as the arithmetic.</summary>
    public static float[] Of(int length)
    {
        bool advised = OperatingSystem.IsLinux() && length >= HugePage;
        float[] samples = GC.AllocateUninitializedArray<float>(length, pinned: advised);
        if (advised)
        {
            fixed (float* start = samples)
            {
                nint first = ((nint)start + HugePage - 1) & -HugePage, end = (nint)(start + length) & -HugePage;

                // It is only advice, and a kernel that refuses it leaves the array as it is.
                _ = Advise(first, end - first, AdviseHugePages);
            }
        }

        return samples;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
