namespace PulseStates.Core.Numerics;

/// <summary>Statistics that outliers do not move.</summary>
internal static class Robust
{
    /// <summary>The standard deviation of Gaussian noise over its median absolute deviation.</summary>
    public const double SigmaPerMad = 1.4826;

    /// <summary>NaN if there are no values.</summary>
    public static double Median(IEnumerable<double> values) => Quantile([.. values.Order()], 0.5);

    /// <summary>By linear interpolation at position p·(n − 1).</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double p)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        double position = p * (sorted.Length - 1);
        int below = (int)position;
        return position == below ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>The lower of the middle values, or 0 if there are none. The values are reordered.</summary>
    public static float LowMedian(Span<float> values) =>
        values.IsEmpty ? 0 : Select(values, (values.Length - 1) / 2);

    /// <summary>Mean and rms, taken again without the values beyond <paramref name="limit"/> rms until they settle.</summary>
    public static (double Mean, double Rms) ClippedMoments(ReadOnlySpan<float> values, double limit, int passes)
    {
        double mean = values.IsEmpty ? 0 : values[0], rms = double.PositiveInfinity;
        for (int pass = 0; pass < passes; pass++)
        {
            double sum = 0, squares = 0, count = 0, reach = limit * rms;
            foreach (float value in values)
            {
                double gap = value - mean;
                if (Math.Abs(gap) <= reach)
                {
                    (sum, squares, count) = (sum + gap, squares + gap * gap, count + 1);
                }
            }

            if (count == 0)
            {
                return (mean, 0);
            }

            double previous = rms;
            (mean, rms) = (mean + sum / count, Math.Sqrt(Math.Max(0, squares / count - sum * sum / (count * count))));
            if (rms >= 0.99 * previous)
            {
                break;
            }
        }

        return (mean, rms);
    }

    // Quickselect whose partition has no branch on the data: on noise, branches would be mispredicted half of the time.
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

            int notAbove = below + (below > 0 && rank > below ? 0 : Partition(values[below..], MathF.BitIncrement(pivot)));
            if (rank < notAbove || notAbove == 0)
            {
                return pivot;
            }

            values = values[notAbove..];
            rank -= notAbove;
        }

        return values[0];
    }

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
