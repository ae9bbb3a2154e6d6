using PulseStates.Core.Plotting.Drawing;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>A Gaussian kernel density estimate, on a grid so that its cost is linear in the number of values.</summary>
internal static class Density
{
    private const int Cells = 160;

    /// <summary>The curve over the range, with a peak of 1.</summary>
    public static (double X, double Y)[] Of(IEnumerable<double> values, Interval range)
    {
        double[] sorted = Interval.Sorted(values.Where(range.Contains));
        var counts = new double[Cells];
        foreach (double value in sorted)
        {
            counts[Math.Min(Cells - 1, (int)(range.Fraction(value) * Cells))]++;
        }

        // Silverman's rule, in cells, on the interquartile range because the tails are long.
        double spread = (Interval.Quantile(sorted, 0.75) - Interval.Quantile(sorted, 0.25)) / 1.34 / range.Length * Cells;
        double width = Math.Max(1, 0.9 * spread * Math.Pow(sorted.Length, -0.2));
        double[] kernel = [.. Enumerable.Range(0, Cells).Select(distance => Math.Exp(-0.5 * distance * distance / (width * width)))];
        double[] curve = [.. Enumerable.Range(0, Cells).Select(cell => Enumerable.Range(0, Cells).Sum(other => counts[other] * kernel[Math.Abs(cell - other)]))];
        double peak = curve.Max();
        return sorted.Length == 0 ? [] : [.. curve.Select((value, cell) => (range.At((cell + 0.5) / Cells), value / peak))];
    }
}
