using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Offsets, formal error and number of pulses, cluster by cluster.</summary>
internal static class ClusterOffsetsPicture
{
    private const int MostTicks = 24;

    public static Figure Draw(string source, ClusterTiming[] clusters)
    {
        var figure = new Figure(Wording.Title(source, "timing by cluster"), 110, 110, 110, 110)
        {
            Note = "Shift is from the common template, offset from the cluster's own. Bars are formal errors.",
        };
        AddOffsets(figure, 0, "Shift (µs)", clusters, cluster => cluster.Shift);
        AddOffsets(figure, 1, "Offset (µs)", clusters, cluster => cluster.Offset);
        AddBars(figure, 2, "Formal σ (µs)", clusters, cluster => cluster.FormalError);
        AddBars(figure, 3, "Pulses", clusters, cluster => cluster.PulseCount);
        return figure;
    }

    public static string LabelOf(ClusterTiming cluster) =>
        cluster.Label < 0 ? "noise" : Invariant($"{cluster.Label}");

    private static void AddOffsets(
        Figure figure, int row, string label, ClusterTiming[] clusters, Func<ClusterTiming, double> offset)
    {
        Point[] points = [.. clusters.Select((cluster, i) => new Point(i, offset(cluster), cluster.FormalError))];
        Interval range = Interval.OfErrorBars([.. points, new Point(0, 0)]).Padded(0.1);
        Panel panel = figure.StackedPanel(ClusterAxis(clusters), new Axis(label, range), row);
        panel.Level(0, Hues.Gray);
        foreach (var (point, cluster) in points.Zip(clusters))
        {
            panel.Points([point], Hues.Of(cluster.Label));
        }
    }

    private static void AddBars(
        Figure figure, int row, string label, ClusterTiming[] clusters, Func<ClusterTiming, double> height)
    {
        Interval range = Interval.Of(clusters.Select(height).Append(0)).Padded(0.1) with { Low = 0 };
        Panel panel = figure.StackedPanel(ClusterAxis(clusters), new Axis(label, range), row);
        foreach (var (place, cluster) in clusters.Index())
        {
            panel.Bar(new Bar(place, height(cluster), Hues.Of(cluster.Label)));
        }
    }

    private static Axis ClusterAxis(ClusterTiming[] clusters)
    {
        var places = Interval.OfCells(Math.Max(1, clusters.Length));
        var marked = places.RoundValues(MostTicks, leastStep: 1).Where(place => place < clusters.Length);
        Tick[] ticks = [.. marked.Select(place => new Tick(place, LabelOf(clusters[(int)place])))];
        return new Axis("Cluster", places) { FixedTicks = ticks };
    }
}
