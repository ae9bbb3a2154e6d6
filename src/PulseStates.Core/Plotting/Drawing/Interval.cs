namespace PulseStates.Core.Plotting.Drawing;

/// <summary>The range of an axis. Those that are made from data are finite and never empty, whatever the data.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Length => High - Low;

    public static Interval Of(IEnumerable<double> values)
    {
        var (low, high) = values.Where(double.IsFinite).Aggregate(
            (Low: double.PositiveInfinity, High: double.NegativeInfinity), (range, value) => (Math.Min(range.Low, value), Math.Max(range.High, value)));
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        return low > high || size == 0 ? new(-1, 1) : high - low > 1e-11 * size ? new(low, high) : new(low - 0.1 * size, high + 0.1 * size);
    }

    /// <summary>The range of the values, without the rare ones that lie so far out that they would flatten the rest.</summary>
    public static Interval OfBulk(IEnumerable<double> values)
    {
        double[] sorted = Sorted(values);
        double low = Quantile(sorted, 0.001), high = Quantile(sorted, 0.999), reach = (high - low) / 2;
        return Of(sorted.Where(value => value >= low - reach && value <= high + reach));
    }

    /// <summary>So many cells, each centred on its index.</summary>
    public static Interval OfCells(int count) => new(-0.5, count - 0.5);

    public static double[] Sorted(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        Array.Sort(finite);
        return finite;
    }

    /// <summary>NaN if there are no values.</summary>
    public static double Quantile(double[] sorted, double fraction) => MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(sorted, fraction);

    public Interval Padded(double fraction = 0.05) => new(Low - fraction * Length, High + fraction * Length);

    /// <summary>0 at Low and 1 at High.</summary>
    public double Fraction(double value) => (value - Low) / Length;

    public double At(double fraction) => Low + fraction * Length;

    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The multiples of 1, 2 or 5 times a power of ten that divide the range into at most so many steps.</summary>
    public IEnumerable<double> RoundValues(int steps, double leastStep = 0)
    {
        double least = Math.Max(Length / steps, leastStep), power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10), first = Math.Ceiling(Low / step - 1e-9);
        return Enumerable.Range(0, (int)(Math.Floor(High / step + 1e-9) - first) + 1).Select(i => (first + i) * step + 0.0);
    }
}
