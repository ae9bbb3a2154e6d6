using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PulseStates;

/// <summary>
/// Asks Linux for huge pages, which are ten times as quick to map as small ones if it has them at hand. If it must
/// first compact memory, or get it back from a virtual machine's host, they are many times slower. So they are timed.
/// </summary>
internal static unsafe partial class HugePages
{
    private const int Bytes = 2 << 20;

    /// <summary>MADV_HUGEPAGE, MADV_NOHUGEPAGE and MADV_POPULATE_WRITE.</summary>
    private const int AdviseHuge = 14, AdviseSmall = 15, AdvisePopulate = 23;

    /// <summary>So many slow pages in a row are no chance: one may only have been interrupted.</summary>
    private const int SlowInARow = 2;

    /// <summary>About twice what as many small pages take.</summary>
    private const double SlowMilliseconds = 2;

    /// <summary>After slow pages, no more are asked for in this time.</summary>
    private const long RestMilliseconds = 2000;

    private static long _restUntil;

    /// <summary>Maps the pages of a pinned array while they are quick to get. No sample is changed.</summary>
    public static void Map(float[] samples)
    {
        var start = (float*)Unsafe.AsPointer(ref samples[0]);
        nint page = ((nint)start + Bytes - 1) & -Bytes, end = (nint)(start + samples.Length) & -Bytes;
        if (!OperatingSystem.IsLinux() || Environment.TickCount64 < Volatile.Read(ref _restUntil))
        {
            return;
        }

        // It is only advice, and a kernel that refuses it leaves the array as it is.
        _ = Advise(page, end - page, AdviseHuge);
        for (int slowCount = 0; page < end; page += Bytes)
        {
            long before = Stopwatch.GetTimestamp();
            if (Advise(page, Bytes, AdvisePopulate) != 0)
            {
                break;
            }

            slowCount = Stopwatch.GetElapsedTime(before).TotalMilliseconds > SlowMilliseconds ? slowCount + 1 : 0;
            if (slowCount == SlowInARow)
            {
                Volatile.Write(ref _restUntil, Environment.TickCount64 + RestMilliseconds);
                _ = Advise(page + Bytes, end - page - Bytes, AdviseSmall);
                break;
            }
        }

        GC.KeepAlive(samples);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
