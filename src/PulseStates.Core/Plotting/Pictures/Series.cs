using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// Draws points of which a few may be doubtful, or lie so far out that they would flatten the rest.
/// </summary>
internal static class Series
{
    private const int MostLargePoints = 150;

    // With fewer points, none can be called far out.
    private const int LeastToClip = 20;

    /// <summary>The range of the error bars, within four times the range of nine in ten of them.</summary>
    public static Interval RangeOf(IReadOnlyList<Point> points)
    {
        var whole = Interval.OfErrorBars(points);
        if (points.Count < LeastToClip)
        {
            return whole;
        }

        double low = Interval.Quantile(Interval.Sorted(points.Select(point => point.Y - point.Error)), 0.05);
        double high = Interval.Quantile(Interval.Sorted(points.Select(point => point.Y + point.Error)), 0.95);
        Interval widest = new Interval(low, high).Padded(1.5);
        if (!(high > low))
        {
            return whole;
        }

        var near = Interval.OfErrorBars(points.Where(point => widest.Contains(point.Y)));
        return new Interval(Math.Max(near.Low, widest.Low), Math.Min(near.High, widest.High));
    }

    /// <summary>The same about zero.</summary>
    public static Interval SymmetricRangeOf(IReadOnlyList<Point> points)
    {
        Interval range = RangeOf(points);
        double reach = Math.Max(Math.Abs(range.Low), Math.Abs(range.High));
        return new Interval(-reach, reach);
    }

    /// <summary>Those beyond the panel's range stand at its edge.</summary>
    /// <param name="isDoubtful">Takes an index of the points.</param>
    public static void Add(Figure figure, Panel panel, Point[] points, Hue hue, Func<int, bool>? isDoubtful = null)
    {
        Interval edges = panel.Y.Range.Padded(-0.025);
        List<Point> ordinary = [];
        List<Point> doubtful = [];
        List<Point> beyond = [];
        foreach (var (index, point) in points.Index().Where(item => item.Item.IsFinite))
        {
            if (!panel.Y.Range.Contains(point.Y))
            {
                beyond.Add(new Point(point.X, Math.Clamp(point.Y, edges.Low, edges.High)));
            }
            else if (isDoubtful?.Invoke(index) == true)
            {
                doubtful.Add(point);
            }
            else
            {
                ordinary.Add(point);
            }
        }

        panel.Points(ordinary, hue, points.Length > MostLargePoints ? 3 : 6);
        AddSpecial(figure, panel, doubtful, "Doubtful", Hues.Orange, '?');
        AddSpecial(figure, panel, beyond, "Beyond the axis", Hues.Of(3), 'x');
    }

    private static void AddSpecial(Figure figure, Panel panel, List<Point> points, string name, Hue hue, char tag)
    {
        panel.Points(points, hue, points.Count > MostLargePoints ? 3 : 6);
        if (points.Count > 0 && !figure.Keys.Any(key => key.Text == name))
        {
            figure.Key(name, hue, KeyShape.Dot, tag);
        }
    }
}
