using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The distribution of position in intervals of amplitude, from faint at the bottom to bright at the top.</summary>
internal static class RidgePicture
{
    private const int LeastPulses = 10;

    // The intervals narrow toward the bright end, where the few pulses of interest are.
    private static readonly double[] Quantiles = [0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99];

    public static Figure Draw(FeatureCloud cloud)
    {
        PulseFeatureSet set = cloud.Set;
        int[][] groups = Intervals([.. cloud.Pulses.Where(pulse => set.Status[pulse] == PulseFitStatus.Fitted).OrderBy(pulse => set.Amplitude[pulse])]);
        double[][] positions = [.. groups.Select(group => Interval.Sorted(group.Select(pulse => set.Position[pulse])))];
        double[] medians = [.. positions.Select(sorted => Interval.Quantile(sorted, 0.5))];
        var figure = new Figure(Axis.Titled(set.Source, "position by amplitude"), 380) { Note = Trend(medians, set.Observation.Header) };

        var range = Interval.Of(positions.SelectMany(sorted => (double[])[Interval.Quantile(sorted, 0.05), Interval.Quantile(sorted, 0.95)])).Padded(0.25);
        Plot plot = figure.Panel(new PixelRect(Figure.Left + 70, Figure.Right, figure.Bottom, Figure.Top), cloud.Position.Label, "Amplitude (arb. units)");
        plot.Limits(range, new(-0.1, groups.Length + 0.35));
        plot.Axes.Left.Ticks(groups.Select((group, row) => ((double)row, $"{NumberText.Rounded(set.Amplitude[group[0]])} – {NumberText.Rounded(set.Amplitude[group[^1]])}")));
        for (int row = groups.Length - 1; row >= 0; row--)
        {
            Coordinates[] outline = [.. Density.Of(positions[row], range).Select(point => new Coordinates(point.X, row + 1.2 * point.Y))];
            var ridge = plot.Add.Polygon([new(range.Low, row), .. outline, new(range.High, row)]);
            (ridge.FillColor, ridge.LineColor, ridge.LineWidth) = (Colors.White.MixedWith(Hues.Shade((row + 0.5) / groups.Length), 0.55), Hues.Ink, 0.8f);
        }

        foreach (var (row, median) in medians.Index())
        {
            plot.Line([(median, row), (median, row + 0.9)], Hues.Red, 2.5f);
        }

        figure.Key("Median position", Hues.Red);
        return figure;
    }

    private static int[][] Intervals(int[] byAmplitude)
    {
        List<int> edges = [0];
        foreach (int edge in Quantiles.Select(quantile => (int)(quantile * byAmplitude.Length)))
        {
            if (edge - edges[^1] >= LeastPulses && byAmplitude.Length - edge >= LeastPulses)
            {
                edges.Add(edge);
            }
        }

        return byAmplitude.Length == 0 ? [] : [.. edges.Zip(edges.Skip(1).Append(byAmplitude.Length), (first, end) => byAmplitude[first..end])];
    }

    private static string Trend(double[] medians, ObservationHeader header)
    {
        if (medians.Length < 2)
        {
            return "Too few pulses have a fitted position to compare bright with faint.";
        }

        double bins = medians[^1] - medians[0];
        string time = header.Period is { } period ? $" ({NumberText.Rounded(Math.Abs(bins) * period * header.TurnFraction / header.BinCount * 1e6)} µs)" : "";
        return $"The brightest interval's median is {NumberText.Rounded(Math.Abs(bins), 2)} bins{time} {(bins < 0 ? "earlier" : "later")} than the faintest's.";
    }
}
