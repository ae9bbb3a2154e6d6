using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// Energy, width and amplitude in a unit cube, seen from above one corner in parallel projection.
/// </summary>
internal static class Features3DPicture
{
    private const int TickSteps = 6;
    private const double BadgeSpacing = 0.044;

    public static Figure Draw(FeatureCloud cloud)
    {
        FeatureColumn[] columns = [cloud.Energy, cloud.Width, cloud.Amplitude];
        Figure figure = cloud.NewFigure(1, 510, columns);

        // The cube's picture fills a unit square, and its numbers stand round that.
        var across = new Axis(null, new Interval(-0.13, 1.14));
        var up = new Axis(null, new Interval(-0.06, 1.01));
        Panel panel = figure.Panel(across, up);
        panel.HasGrid = false;
        panel.HasFrame = false;
        AddAxes(panel, cloud);

        Point PlaceOf(int point) => columns.All(column => column.Shows(point))
            ? Project(cloud.Energy.Fraction(point), cloud.Width.Fraction(point), cloud.Amplitude.Fraction(point))
            : new Point(double.NaN, double.NaN);
        panel.Add(cloud.Placed(PlaceOf));
        if (cloud.IsClustered)
        {
            AddBadges(panel, cloud, PlaceOf);
        }

        return figure;
    }

    /// <summary>From the cube to the unit square.</summary>
    private static Point Project(double energy, double width, double amplitude) =>
        new(0.005 + 0.6 * energy + 0.39 * width, 0.135 - 0.13 * energy + 0.2 * width + 0.66 * amplitude);

    private static Point Moved(Point point, Point step) => new(point.X + step.X, point.Y + step.Y);

    /// <summary>
    /// Each axis rules the two far walls that it runs along, and is numbered on a near edge.
    /// </summary>
    private static void AddAxes(Panel panel, FeatureCloud cloud)
    {
        void Name(FeatureColumn column, Point at, Point step, Alignment alignment) =>
            panel.Add(new Caption(Moved(at, step), column.Label, alignment));
        Name(cloud.Energy, Project(0.5, 0, 0), new Point(-0.04, -0.1), Alignment.Right);
        Name(cloud.Width, Project(1, 0.5, 0), new Point(0.07, -0.09), Alignment.Left);
        Name(cloud.Amplitude, Project(0, 0, 1), new Point(-0.01, 0.12), Alignment.Centre);

        static Point[] EnergyRule(double at) => [Project(at, 0, 0), Project(at, 1, 0), Project(at, 1, 1)];
        static Point[] WidthRule(double at) => [Project(1, at, 0), Project(0, at, 0), Project(0, at, 1)];
        static Point[] AmplitudeRule(double at) => [Project(0, 0, at), Project(0, 1, at), Project(1, 1, at)];
        AddRules(panel, cloud.Energy, EnergyRule, new Point(-0.008, -0.03), Alignment.Right);
        AddRules(panel, cloud.Width, WidthRule, new Point(0.016, -0.02), Alignment.Left);
        AddRules(panel, cloud.Amplitude, AmplitudeRule, new Point(-0.016, 0), Alignment.Right);
    }

    /// <param name="ruleAt">Takes a fraction of the axis, and gives a line that starts at the near
    /// edge.</param>
    /// <param name="step">From that start to the number.</param>
    private static void AddRules(
        Panel panel, FeatureColumn column, Func<double, Point[]> ruleAt, Point step, Alignment alignment)
    {
        foreach (double value in column.Range.RoundValues(TickSteps))
        {
            Point[] rule = ruleAt(column.Range.Fraction(value));
            panel.Line(rule, Hues.Rule, 1);
            panel.Add(new Caption(Moved(rule[0], step), NumberText.Tick(value), alignment));
        }

        panel.Line(ruleAt(0), Hues.Gray, 1);
        panel.Line(ruleAt(1), Hues.Gray, 1);
    }

    /// <summary>
    /// A number at each cluster's centre, or above it if that place is taken, names it without color.
    /// </summary>
    private static void AddBadges(Panel panel, FeatureCloud cloud, Func<int, Point> placeOf)
    {
        List<Point> badges = [];
        foreach (var cluster in cloud.Clusters().Where(cluster => cluster.Key >= 0))
        {
            Point[] places = [.. cluster.Select(placeOf).Where(place => place.IsFinite)];
            if (places.Length == 0)
            {
                continue;
            }

            var centre = new Point(places.Average(place => place.X), places.Average(place => place.Y));
            while (badges.Any(badge => double.Hypot(badge.X - centre.X, badge.Y - centre.Y) < BadgeSpacing))
            {
                centre = Moved(centre, new Point(0, BadgeSpacing / 8));
            }

            badges.Add(centre);
            panel.Add(new Caption(centre, Invariant($"{cluster.Key}")) { Ring = Hues.Of(cluster.Key) });
        }
    }
}
