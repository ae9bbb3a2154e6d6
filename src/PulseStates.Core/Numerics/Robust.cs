using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics;

/// <summary>Statistics that outliers do not move.</summary>
internal static class Robust
{
    /// <summary>The standard deviation of Gaussian noise over its median absolute deviation.</summary>
    public const double SigmaPerMad = 1.4826;

    /// <summary>NaN if there are no values.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return Quantile(sorted, 0.5);
    }

    /// <summary>By linear interpolation at position p·(n − 1).</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double p)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        double position = p * (sorted.Length - 1);
        int below = (int)position;
        double beyond = position - below;
        return beyond == 0 ? sorted[below] : sorted[below] + beyond * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>The lower of the middle values, or 0 if there are none. The values are reordered.</summary>
    public static float LowMedian(Span<float> values) =>
        values.IsEmpty ? 0 : Select(values, (values.Length - 1) / 2);

    /// <summary>
    /// Mean and rms, taken again without the values beyond <paramref name="limit"/> rms until they settle.
    /// </summary>
    public static (double Mean, double Rms) ClippedMoments(ReadOnlySpan<float> values, double limit, int passes)
    {
        double mean = values.IsEmpty ? 0 : values[0];
        double rms = double.PositiveInfinity;
        for (int pass = 0; pass < passes; pass++)
        {
            double reach = limit * rms;
            double sum = 0;
            double squares = 0;
            double count = 0;
            foreach (float value in values)
            {
                double gap = value - mean;
                if (Math.Abs(gap) <= reach)
                {
                    sum += gap;
                    squares += gap * gap;
                    count++;
                }
            }

            if (count == 0)
            {
                return (mean, 0);
            }

            double previous = rms;
            double variance = squares / count - sum * sum / (count * count);
            mean += sum / count;
            rms = Math.Sqrt(Math.Max(0, variance));
            if (rms >= 0.99 * previous)
            {
                break;
            }
        }

        return (mean, rms);
    }

    /// <summary>
    /// Quickselect with no branch on the data, which on noise would be mispredicted half of the time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Select(Span<float> values, int rank)
    {
        while (values.Length > 1)
        {
            float pivot = values[values.Length / 2];
            int below = Partition(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            // The values that equal the pivot are split off only if it may be the answer, or to make headway.
            bool needsEquals = below == 0 || rank == below;
            int equals = needsEquals ? Partition(values[below..], MathF.BitIncrement(pivot)) : 0;
            int notAbove = below + equals;
            if (rank < notAbove || notAbove == 0)
            {
                return pivot;
            }

            values = values[notAbove..];
            rank -= notAbove;
        }

        return values[0];
    }

    /// <summary>Moves the values below the pivot to the front, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partition(Span<float> values, float pivot)
    {
        int below = 0;
        for (int i = 0; i < values.Length; i++)
        {
            float value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += value < pivot ? 1 : 0;
        }

        return below;
    }
}
