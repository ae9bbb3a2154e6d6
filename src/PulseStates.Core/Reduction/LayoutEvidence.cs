using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Reduction;

/// <summary>
/// What the first pulses say of the layout. A pulse is bright or faint across the band at once. So at each phase of the
/// pulse the top and the bottom of the band vary together: in the same row if rows are aligned, and rows apart if
/// streamed.
/// </summary>
/// <param name="Score">
/// How much better they agree as streamed than as aligned, in standard errors; 0 if they cannot tell.
/// </param>
/// <param name="RowCount">The rows that were read.</param>
/// <param name="BreakCount">Those of them that do not follow on the row before.</param>
internal sealed record LayoutEvidence(double Score, int RowCount, int BreakCount)
{
    private const int LeastRows = 16;

    /// <summary>Of the peak: fainter phases add only noise.</summary>
    private const double LeastLevel = 0.1;

    /// <summary>In robust σ: no giant pulse or burst counts for more.</summary>
    private const double Clip = 3;

    /// <summary>Below this signal-to-noise ratio of the mean profile, no phase is known to be on the pulse.</summary>
    private const double Seen = 6;

    public static LayoutEvidence Of(CoarseRows rows)
    {
        if (rows.RowCount < LeastRows)
        {
            return new LayoutEvidence(0, rows.RowCount, rows.BreakCount);
        }

        var preferences = new double[rows.RowCount];
        foreach (var (phases, weight) in OnPulsePhases(rows.MeanProfile()))
        {
            AddPreferences(rows, phases, weight, preferences);
        }

        return new LayoutEvidence(StandardScore(preferences), rows.RowCount, rows.BreakCount);
    }

    /// <summary>
    /// Stretches a quarter as wide as the pulse, as sub-pulses are, each weighted by its squared brightness.
    /// </summary>
    private static List<(RowRange Bins, double Weight)> OnPulsePhases(double[] profile)
    {
        Baseline baseline = Baseline.Estimate(profile);
        if (!(baseline.Detect(profile) >= Seen))
        {
            return [];
        }

        double[] pulse = baseline.RemoveFrom(profile);
        double peak = pulse.Max();
        double equivalentWidth = pulse.Sum() / peak;
        int width = (int)Math.Clamp(Math.Round(equivalentWidth / 4), 1, pulse.Length);
        var phases = new List<(RowRange, double)>();
        for (int first = 0; first + width <= pulse.Length; first += width)
        {
            double level = pulse[first..(first + width)].Average() / peak;
            if (level > LeastLevel)
            {
                phases.Add((new RowRange(first, first + width), level * level));
            }
        }

        return phases;
    }

    /// <summary>Adds weight·(top·bottom as streamed − top·bottom as aligned) of one phase to each row.</summary>
    private static void AddPreferences(CoarseRows rows, RowRange bins, double weight, double[] preferences)
    {
        int[] rowsLater = rows.RowsLater((bins.First + bins.End) / 2.0);
        if (Divide(rowsLater) is not { } divide)
        {
            return;
        }

        // [top or bottom][row]. Streamed rows wrap round, so that both layouts are made of the same samples.
        int count = rows.RowCount;
        float[][] aligned = [new float[count], new float[count]], streamed = [new float[count], new float[count]];
        for (int strip = 0; strip < rowsLater.Length; strip++)
        {
            int half = rowsLater[strip] < divide ? 0 : 1;
            for (int row = 0; row < count; row++)
            {
                float flux = rows.Flux(row, strip, bins);
                aligned[half][row] += flux;
                streamed[half][Circular.Index(row - rowsLater[strip], count)] += flux;
            }
        }

        double[] asStreamed = Agreement(streamed[0], streamed[1]), asAligned = Agreement(aligned[0], aligned[1]);
        for (int row = 0; row < count; row++)
        {
            preferences[row] += weight * (asStreamed[row] - asAligned[row]);
        }
    }

    /// <summary>The number of rows late that divides the band most evenly; null if all of it is in one row.</summary>
    private static int? Divide(int[] rowsLater)
    {
        int[] sorted = (int[])rowsLater.Clone();
        Array.Sort(sorted);
        int? best = null;
        int bestBalance = 0;
        for (int i = 1; i < sorted.Length; i++)
        {
            int balance = Math.Min(i, sorted.Length - i);
            if (sorted[i] != sorted[i - 1] && balance > bestBalance)
            {
                best = sorted[i];
                bestBalance = balance;
            }
        }

        return best;
    }

    /// <summary>[row]: the product of the two series, each in robust σ about its median.</summary>
    private static double[] Agreement(float[] top, float[] bottom)
    {
        double[] products = Standardize(top), other = Standardize(bottom);
        for (int row = 0; row < products.Length; row++)
        {
            products[row] *= other[row];
        }

        return products;
    }

    private static double[] Standardize(float[] series)
    {
        float median = Robust.LowMedian((float[])series.Clone());
        float[] distances = Array.ConvertAll(series, value => Math.Abs(value - median));
        double sigma = Robust.SigmaPerMad * Robust.LowMedian(distances);
        return Array.ConvertAll(series, value => sigma > 0 ? Math.Clamp((value - median) / sigma, -Clip, Clip) : 0);
    }

    /// <summary>The mean over its standard error.</summary>
    private static double StandardScore(double[] values)
    {
        double mean = values.Average();
        double variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
        return variance > 0 ? mean / Math.Sqrt(variance / values.Length) : 0;
    }
}
