using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>
/// Compares each day with those round it. No timing model is fitted, so offsets and DMs may drift, and only a
/// departure from that drift says something about a day. Points are finite, with the date as X, and in its
/// order.
/// </summary>
internal static class Neighbors
{
    /// <summary>With fewer days, their scatter is not known well enough to call one an outlier.</summary>
    public const int LeastDays = 8;

    private const int NeighborCount = 12;

    /// <summary>
    /// A greater excess of scatter over error is taken for a constant, as from the instrument.
    /// </summary>
    private const double MostErrorFactor = 2;

    /// <summary>σ over the median absolute deviation, for a Gaussian.</summary>
    private const double SigmaPerMad = 1.4826;

    /// <summary>
    /// [day]: its departure from the line through its neighbors, with the departure that is usual for it as
    /// Error. Empty if there are too few days.
    /// </summary>
    public static Point[] Departures(Point[] days)
    {
        if (days.Length < LeastDays)
        {
            return [];
        }

        Point[] departures = [.. days.Select((_, day) => Departure(days, day))];

        // The days may scatter by more than their errors. What is common to them is usual, as a constant or a
        // factor.
        double scatter = SigmaPerMad * Interval.Median(departures.Select(day => Math.Abs(day.Y)));
        double factor = SigmaPerMad * Interval.Median(departures.Select(day => Math.Abs(day.Y) / day.Error));
        factor = double.IsNaN(factor) ? 1 : Math.Clamp(factor, 1, MostErrorFactor);
        return Array.ConvertAll(departures, day => day with { Error = Math.Max(scatter, factor * day.Error) });
    }

    /// <summary>
    /// The rms of each day's departure from the line between the two beside it, over the error of that
    /// departure: 1 if errors are honest and the drift is slow. NaN if there are too few days.
    /// </summary>
    public static double ScatterOverError(Point[] days)
    {
        List<double> squares = [];
        for (int day = 1; day < days.Length - 1; day++)
        {
            Point before = days[day - 1];
            Point after = days[day + 1];
            double part = after.X > before.X ? (days[day].X - before.X) / (after.X - before.X) : 0.5;
            double departure = days[day].Y - double.Lerp(before.Y, after.Y, part);
            double lineError = double.Hypot((1 - part) * before.Error, part * after.Error);
            squares.Add(Math.Pow(departure / double.Hypot(days[day].Error, lineError), 2));
        }

        squares.RemoveAll(square => !double.IsFinite(square));
        return squares.Count + 2 >= LeastDays ? Math.Sqrt(squares.Average()) : double.NaN;
    }

    /// <summary>From Theil and Sen's line, which a few bad neighbors do not move.</summary>
    private static Point Departure(Point[] days, int day)
    {
        int first = Math.Clamp(day - NeighborCount / 2, 0, Math.Max(0, days.Length - NeighborCount - 1));
        int end = Math.Min(days.Length, first + NeighborCount + 1);
        Point[] neighbors = [.. days[first..day], .. days[(day + 1)..end]];
        double slope = MedianSlope(neighbors);
        Point here = days[day];
        double expected = Interval.Median(neighbors.Select(other => other.Y + slope * (here.X - other.X)));

        // The line is less sure the farther it reaches beyond its days, as after a gap of months.
        double span = neighbors[^1].X - neighbors[0].X;
        double beyond = Math.Max(0, Math.Max(neighbors[0].X - here.X, here.X - neighbors[^1].X));
        double usualError = Interval.Median(neighbors.Select(other => other.Error));
        double lineError = span > 0 ? usualError * beyond / span : 0;
        return new Point(here.X, here.Y - expected, double.Hypot(here.Error, lineError));
    }

    /// <summary>Of all pairs; 0 if they all have one date.</summary>
    private static double MedianSlope(Point[] points)
    {
        List<double> slopes = [];
        foreach (var (index, earlier) in points.Index())
        {
            slopes.AddRange(points[(index + 1)..].Select(later => (later.Y - earlier.Y) / (later.X - earlier.X)));
        }

        double median = Interval.Median(slopes);
        return double.IsFinite(median) ? median : 0;
    }
}
