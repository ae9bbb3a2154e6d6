using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>A Gaussian kernel density estimate, on a grid so that its cost is linear in the values.</summary>
internal static class Density
{
    private const int Cells = 160;

    /// <summary>The curve over the range, with a peak of 1.</summary>
    public static Point[] Of(IEnumerable<double> values, Interval range)
    {
        double[] sorted = Interval.Sorted(values.Where(range.Contains));
        if (sorted.Length == 0)
        {
            return [];
        }

        double widthInCells = Math.Max(1, SilvermanWidth(sorted) / range.Length * Cells);
        double[] curve = Smoothed(Histogram(sorted, range, Cells), widthInCells);
        double peak = curve.Max();
        return [.. curve.Select((value, cell) => new Point(range.At((cell + 0.5) / Cells), value / peak))];
    }

    /// <summary>
    /// [cell]: how many values lie in it. Those beyond the range count in its first or last cell.
    /// </summary>
    public static double[] Histogram(IEnumerable<double> values, Interval range, int cells)
    {
        var counts = new double[cells];
        foreach (double value in values)
        {
            counts[(int)Math.Clamp(range.Fraction(value) * cells, 0, cells - 1)]++;
        }

        return counts;
    }

    /// <summary>0.9 σ n^(−1/5), with σ from the interquartile range because the tails are long.</summary>
    private static double SilvermanWidth(double[] sorted)
    {
        double sigma = (Interval.Quantile(sorted, 0.75) - Interval.Quantile(sorted, 0.25)) / 1.34;
        return 0.9 * sigma * Math.Pow(sorted.Length, -0.2);
    }

    private static double[] Smoothed(double[] counts, double width)
    {
        double[] kernel = [.. counts.Select((_, distance) => Math.Exp(-0.5 * Math.Pow(distance / width, 2)))];
        var curve = new double[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            for (int other = 0; other < Cells; other++)
            {
                curve[cell] += counts[other] * kernel[Math.Abs(cell - other)];
            }
        }

        return curve;
    }
}
