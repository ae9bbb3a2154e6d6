using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Medians of one series in each lane, by a sorting network: no branch depends on the data.</summary>
internal sealed unsafe class LaneSorter<T>(int length)
    where T : unmanaged, ILanes<T>
{
    /// <summary>In bytes from the first value.</summary>
    private readonly int[] _pairs = SortingNetwork.Of(length, sizeof(T));

    /// <summary>The series. Entries that do not count are +∞.</summary>
    public LaneBuffer<T> Values { get; } = new(length);

    /// <summary>Sorts Values, and gives the median of each lane's lowest entries, or 0 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Median(in T counts)
    {
        var values = (byte*)Values.Vectors;
        fixed (int* pairs = _pairs)
        {
            for (int* pair = pairs, end = pairs + _pairs.Length; pair < end; pair += 2)
            {
                T* low = (T*)(values + pair[0]), high = (T*)(values + pair[1]);
                T a = *low, b = *high;
                *low = T.Min(a, b);
                *high = T.Max(a, b);
            }
        }

        float* lanes = stackalloc float[T.Count], sorted = Values.Floats;
        T.Store(counts, lanes);
        for (int lane = 0; lane < T.Count; lane++)
        {
            int count = (int)lanes[lane];
            float below = sorted[(count - 1) / 2 * T.Count + lane], above = sorted[count / 2 * T.Count + lane];
            lanes[lane] = count == 0 ? 0 : (below + above) / 2;
        }

        return T.Load(lanes);
    }

    /// <summary>The median distance from its median of each lane that <see cref="Median"/> has sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T MedianDeviation(in T counts, in T medians)
    {
        float* lanes = stackalloc float[2 * T.Count];
        T.Store(counts, lanes);
        T.Store(medians, lanes + T.Count);
        for (int lane = 0; lane < T.Count; lane++)
        {
            int count = (int)lanes[lane];
            float median = lanes[T.Count + lane];
            lanes[lane] = SortingNetwork.MedianDeviation(Values.Floats + lane, T.Count, count, median);
        }

        return T.Load(lanes);
    }
}
