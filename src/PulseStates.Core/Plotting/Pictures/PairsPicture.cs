using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Each feature against each other, with each cluster's distribution on the diagonal.</summary>
internal static class PairsPicture
{
    // Fewer pulses have no distribution to draw.
    private const int LeastPulses = 10;

    public static Figure Draw(FeatureCloud cloud)
    {
        FeatureColumn[] columns = [cloud.Position, cloud.Width, cloud.Amplitude, cloud.Energy];
        Figure figure = cloud.NewFigure(580, columns);
        var clusters = cloud.Clusters.Where(cluster => cluster.Count() >= LeastPulses).ToArray();
        for (int row = 0; row < columns.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                FeatureColumn x = columns[column], y = columns[row];
                Plot plot = figure.Panel(
                    figure.Cell(row, columns.Length, column, columns.Length), row == columns.Length - 1 ? x.Label : null, column == 0 && row > 0 ? y.Label : null);
                plot.HideGrid();
                if (row > column)
                {
                    plot.Limits(x.Range, y.Range).Add.Plottable(Raster.OfPoints(cloud.Pulses.Length, point => (x.Fraction(point), y.Fraction(point)), cloud.ColorOf));
                    continue;
                }

                plot.Limits(x.Range, new(0, 1.06));
                foreach (var cluster in clusters)
                {
                    plot.Line(Density.Of(cluster.Select(point => x.Values[point]), x.Range), Hues.Of(cluster.Key));
                }
            }
        }

        figure.Label("On the diagonal: each distribution,", Figure.Right, Figure.Top + 30, SkiaSharp.SKTextAlign.Right, 13);
        figure.Label("scaled to its own peak.", Figure.Right, Figure.Top + 48, SkiaSharp.SKTextAlign.Right, 13);
        return figure;
    }
}
