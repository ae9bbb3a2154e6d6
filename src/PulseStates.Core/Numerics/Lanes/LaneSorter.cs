using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Medians of one series in each lane, by Batcher's sorting network: no branch depends on the data.</summary>
internal sealed unsafe class LaneSorter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The indices to compare and exchange, in pairs.</summary>
    private readonly int[] _pairs;

    public LaneSorter(int length)
    {
        Values = new LaneBuffer<T>(length);
        var pairs = new List<int>();
        for (int run = 1; run < length; run *= 2)
        {
            for (int gap = run; gap >= 1; gap /= 2)
            {
                for (int j = gap % run; j + gap < length; j += 2 * gap)
                {
                    for (int i = j; i < Math.Min(j + gap, length - gap); i++)
                    {
                        if (i / (2 * run) == (i + gap) / (2 * run))
                        {
                            pairs.AddRange([i, i + gap]);
                        }
                    }
                }
            }
        }

        _pairs = [.. pairs];
    }

    /// <summary>The series. Entries that do not count are +∞.</summary>
    public LaneBuffer<T> Values { get; }

    /// <summary>Sorts Values, and gives the median of each lane's lowest <paramref name="counts"/> entries, or 0 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Median(T counts)
    {
        T* values = Values.Vectors;
        fixed (int* pairs = _pairs)
        {
            for (int* pair = pairs, end = pairs + _pairs.Length; pair < end; pair += 2)
            {
                T* low = values + pair[0], high = values + pair[1];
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
            lanes[lane] = count == 0 ? 0 : (sorted[(count - 1) / 2 * T.Count + lane] + sorted[count / 2 * T.Count + lane]) / 2;
        }

        return T.Load(lanes);
    }
}
