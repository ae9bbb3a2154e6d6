using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Offsets, formal error and number of pulses, cluster by cluster.</summary>
internal static class ClusterOffsetsPicture
{
    public static Figure Draw(string source, IReadOnlyList<ClusterTiming> clusters)
    {
        const int rows = 4;
        var figure = new Figure(Axis.Titled(source, "timing by cluster"), 480)
        {
            Note = "Shift is from the common template, offset from the cluster's own. Bars are formal errors.",
        };
        var places = Interval.OfCells(Math.Max(1, clusters.Count));
        Plot Panel(int row, string label, IEnumerable<double> values, bool signed)
        {
            var range = Interval.Of(values.Append(0)).Padded(0.1);
            Plot plot = figure.Panel(figure.Cell(row, rows), row == rows - 1 ? "Cluster" : null, label).Limits(places, range with { Low = signed ? range.Low : 0 });
            plot.Axes.Bottom.Ticks(places.RoundValues(24, 1).Where(place => place < clusters.Count)
                .Select(place => (place, clusters[(int)place].Label is >= 0 and var number ? Invariant($"{number}") : "noise")));
            return plot;
        }

        foreach (var (row, label, value) in ((int, string, Func<ClusterTiming, double>)[])[(0, "Shift (µs)", c => c.Shift), (1, "Offset (µs)", c => c.Offset)])
        {
            Plot plot = Panel(row, label, clusters.SelectMany(c => (double[])[value(c) - c.FormalError, value(c) + c.FormalError]), signed: true);
            plot.Level(0, Hues.Gray);
            foreach (var (place, cluster) in clusters.Index())
            {
                plot.Points([(place, value(cluster), cluster.FormalError)], Hues.Of(cluster.Label));
            }
        }

        foreach (var (row, label, value) in ((int, string, Func<ClusterTiming, double>)[])[(2, "Formal σ (µs)", c => c.FormalError), (3, "Pulses", c => c.PulseCount)])
        {
            Panel(row, label, clusters.Select(value), signed: false).Add.Bars(clusters
                .Select((cluster, place) => new Bar { Position = place, Value = value(cluster), FillColor = Hues.Of(cluster.Label), LineWidth = 0, Size = 0.6 })
                .Where(bar => double.IsFinite(bar.Value))
                .ToList());
        }

        return figure;
    }
}
