using MathNet.Numerics.Statistics;

namespace PulseStates.Core.Plotting.Figures;

/// <summary>The range of an axis. One that is made from data is finite and never empty.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Length => High - Low;

    public static Interval Of(IEnumerable<double> values)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (double value in values.Where(double.IsFinite))
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (low > high || size == 0)
        {
            return new Interval(-1, 1);
        }

        double margin = high - low > 1e-11 * size ? 0 : 0.1 * size;
        return new Interval(low - margin, high + margin);
    }

    public static Interval OfErrorBars(IEnumerable<Point> points) =>
        Of(points.SelectMany(point => (double[])[point.Y - point.Error, point.Y, point.Y + point.Error]));

    /// <summary>
    /// The range without the rare values that lie so far out that they would flatten the rest.
    /// </summary>
    public static Interval OfBulk(IEnumerable<double> values)
    {
        double[] sorted = Sorted(values);
        var bulk = new Interval(Quantile(sorted, 0.001), Quantile(sorted, 0.999));
        return Of(sorted.Where(bulk.Padded(0.5).Contains));
    }

    /// <summary>So many cells, each centred on its index.</summary>
    public static Interval OfCells(int count) => new(-0.5, count - 0.5);

    /// <summary>The finite values, in order.</summary>
    public static double[] Sorted(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        Array.Sort(finite);
        return finite;
    }

    /// <summary>NaN if there are no values.</summary>
    public static double Quantile(double[] sorted, double fraction) =>
        SortedArrayStatistics.Quantile(sorted, fraction);

    /// <summary>Of the finite values; NaN if there are none.</summary>
    public static double Median(IEnumerable<double> values) => Quantile(Sorted(values), 0.5);

    public Interval Padded(double fraction = 0.05) => new(Low - fraction * Length, High + fraction * Length);

    /// <summary>0 at Low and 1 at High.</summary>
    public double Fraction(double value) => (value - Low) / Length;

    public double At(double fraction) => Low + fraction * Length;

    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The multiples of a round step that divides the range into at most so many parts.</summary>
    public double[] RoundValues(int steps, double leastStep = 0)
    {
        double step = RoundStep(Math.Max(Length / steps, leastStep));
        double first = Math.Ceiling(Low / step - 1e-9);
        double last = Math.Floor(High / step + 1e-9);

        // Adding zero turns a negative zero into zero.
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step + 0.0)];
    }

    /// <summary>The next of 1, 2 or 5 times a power of ten.</summary>
    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
    }
}
