using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The parts of <see cref="LaneSorter{T}"/> that work on one series.</summary>
internal static unsafe class SortingNetwork
{
    /// <summary>Batcher's odd-even merge sort: the indices to compare and exchange, in pairs, times a stride.</summary>
    public static int[] Of(int length, int stride)
    {
        var pairs = new List<int>();
        for (int run = 1; run < length; run *= 2)
        {
            for (int gap = run; gap >= 1; gap /= 2)
            {
                for (int start = gap % run; start + gap < length; start += 2 * gap)
                {
                    for (int i = start; i < Math.Min(start + gap, length - gap); i++)
                    {
                        if (i / (2 * run) == (i + gap) / (2 * run))
                        {
                            pairs.Add(i * stride);
                            pairs.Add((i + gap) * stride);
                        }
                    }
                }
            }
        }

        return pairs.ToArray();
    }

    /// <summary>The median distance of sorted values from their median; 0 if there are none.</summary>
    /// <param name="stride">Floats from one value to the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float MedianDeviation(float* sorted, nint stride, int count, float median)
    {
        if (count == 0)
        {
            return 0;
        }

        // The nearer half of the values lie side by side. Bisection finds the first of them.
        nint half = (count + 1) / 2, first = 0;
        for (nint choices = count - half + 1; choices > 1; choices -= choices / 2)
        {
            nint trial = first + choices / 2 - 1;
            bool isTooLow = median - sorted[trial * stride] > sorted[(trial + half) * stride] - median;
            first += (isTooLow ? 1 : 0) * (choices / 2);
        }

        float inside = float.MaxNative(median - sorted[first * stride], sorted[(first + half - 1) * stride] - median);
        if (count % 2 == 1)
        {
            return inside;
        }

        float before = first > 0 ? median - sorted[(first - 1) * stride] : float.PositiveInfinity;
        float after = first + half < count ? sorted[(first + half) * stride] - median : float.PositiveInfinity;
        return (inside + float.MinNative(before, after)) / 2;
    }
}
