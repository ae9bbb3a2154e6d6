using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Each feature against each other, with each cluster's distribution on the diagonal.</summary>
internal static class PairsPicture
{
    // Fewer pulses have no distribution to draw.
    private const int LeastPulses = 10;

    public static Figure Draw(FeatureCloud cloud)
    {
        FeatureColumn[] features = [cloud.Position, cloud.Width, cloud.Amplitude, cloud.Energy];
        Figure figure = cloud.NewFigure(features.Length, 135, features);
        figure.Note += ". Each distribution has its own scale.";
        var clusters = cloud.Clusters().Where(cluster => cluster.Count() >= LeastPulses).ToArray();
        foreach (var (column, x) in features.Index())
        {
            Panel diagonal = figure.StackedPanel(x.Axis, new Axis(null, new Interval(0, 1.06)), column, column);
            diagonal.HasGrid = false;
            foreach (var cluster in clusters)
            {
                diagonal.Line(Density.Of(cluster.Select(point => x.Values[point]), x.Range), Hues.Of(cluster.Key));
            }

            for (int row = column + 1; row < features.Length; row++)
            {
                FeatureColumn y = features[row];
                Panel pair = figure.StackedPanel(x.Axis, column == 0 ? y.Axis : y.Axis.Bare, row, column);
                pair.HasGrid = false;
                pair.Add(cloud.Placed(point => new Point(x.Values[point], y.Values[point])));
            }
        }

        return figure;
    }
}
