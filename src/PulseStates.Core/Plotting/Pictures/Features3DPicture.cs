using PulseStates.Core.Plotting.Drawing;
using ScottPlot;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Energy, width and amplitude in a unit cube, seen from above one corner in parallel projection.</summary>
internal static class Features3DPicture
{
    private const int TickSteps = 6;
    private const double BadgeSpacing = 0.044;

    public static Figure Draw(FeatureCloud cloud)
    {
        FeatureColumn[] columns = [cloud.Energy, cloud.Width, cloud.Amplitude];
        Figure figure = cloud.NewFigure(450, columns);
        var area = new PixelRect(130, Figure.Width - 90, figure.Bottom + 20, Figure.Top);
        Plot plot = figure.Panel(area, null, null).Limits(new(0, 1), new(0, 1));
        plot.HideGrid();
        plot.Axes.Frame(false);
        void Label(string text, (double X, double Y) at, float right, float down, SKTextAlign align) =>
            figure.Label(text, area.Left + (float)at.X * area.Width + right, area.Bottom - (float)at.Y * area.Height + down, align, Figure.FontSize - 1);

        // Each axis rules the two far walls that it runs along, and is numbered on a near edge.
        (Func<double, (double, double)[]> Rule, float Right, float Down, SKTextAlign Align)[] axes =
        [
            (f => [Project(f, 0, 0), Project(f, 1, 0), Project(f, 1, 1)], -4, 17, SKTextAlign.Right),
            (f => [Project(1, f, 0), Project(0, f, 0), Project(0, f, 1)], 7, 13, SKTextAlign.Left),
            (f => [Project(0, 0, f), Project(0, 1, f), Project(1, 1, f)], -7, 4, SKTextAlign.Right),
        ];
        foreach (var (axis, column) in axes.Zip(columns))
        {
            foreach (double value in column.Range.RoundValues(TickSteps))
            {
                var rule = axis.Rule(column.Range.Fraction(value));
                plot.Line(rule, Hues.Rule, 1);
                Label(NumberText.Tick(value), rule[0], axis.Right, axis.Down, axis.Align);
            }

            plot.Line(axis.Rule(0), Hues.Gray, 1);
            plot.Line(axis.Rule(1), Hues.Gray, 1);
        }

        Label(cloud.Energy.Label, Project(0.5, 0, 0), -20, 48, SKTextAlign.Right);
        Label(cloud.Width.Label, Project(1, 0.5, 0), 34, 40, SKTextAlign.Left);
        Label(cloud.Amplitude.Label, Project(0, 0, 1), 0, -18, SKTextAlign.Right);

        (double X, double Y) Place(int point) => columns.All(column => column.Range.Contains(column.Values[point]))
            ? Project(cloud.Energy.Fraction(point), cloud.Width.Fraction(point), cloud.Amplitude.Fraction(point))
            : (double.NaN, double.NaN);
        plot.Add.Plottable(Raster.OfPoints(cloud.Pulses.Length, Place, cloud.ColorOf));

        // A number at each cluster's centre, or above it if that place is taken, names it without the help of color.
        List<(double X, double Y)> badges = [];
        foreach (var cluster in cloud.IsClustered ? cloud.Clusters.Where(cluster => cluster.Key >= 0) : [])
        {
            var places = cluster.Select(Place).Where(place => double.IsFinite(place.X)).ToArray();
            if (places.Length > 0)
            {
                var centre = (X: places.Average(place => place.X), Y: places.Average(place => place.Y));
                while (badges.Any(badge => double.Hypot(badge.X - centre.X, badge.Y - centre.Y) < BadgeSpacing))
                {
                    centre.Y += BadgeSpacing / 8;
                }

                badges.Add(centre);
                plot.Line([centre], Hues.Of(cluster.Key), 0, marker: 22);
                plot.Line([centre], Colors.White, 0, marker: 18);
                Label(Invariant($"{cluster.Key}"), centre, 0, 4.5f, SKTextAlign.Center);
            }
        }

        return figure;
    }

    /// <summary>From the cube to fractions of the panel.</summary>
    private static (double X, double Y) Project(double energy, double width, double amplitude) =>
        (0.005 + 0.6 * energy + 0.39 * width, 0.135 - 0.13 * energy + 0.2 * width + 0.66 * amplitude);
}
