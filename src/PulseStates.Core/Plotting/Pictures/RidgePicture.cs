using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// The distribution of position in intervals of amplitude, from faint at the bottom to bright.
/// </summary>
internal static class RidgePicture
{
    private const int LeastPulses = 10;

    /// <summary>In rows, so that each overlaps the next a little.</summary>
    private const double HillHeight = 1.2;

    // The intervals narrow toward the bright end, where the few pulses of interest are.
    private static readonly double[] Quantiles = [0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99];

    public static Figure Draw(FeatureCloud cloud)
    {
        PulseFeatureSet set = cloud.Set;
        int[][] groups = Intervals(PulseFitPicture.FittedByAmplitude(set, cloud.Pulses));
        double[] PositionsOf(int[] group) => Interval.Sorted(group.Select(pulse => set.Position[pulse]));
        double[][] positions = Array.ConvertAll(groups, PositionsOf);
        double[] medians = [.. positions.Select(Interval.Median)];
        var figure = new Figure(Wording.Title(set.Source, "position by amplitude"), 380)
        {
            Note = Trend(medians, set.Observation.Header),
        };

        Interval range = Interval.Of(positions.SelectMany(NinetyPercentOf)).Padded(0.25);
        Panel panel = figure.Panel(new Axis(cloud.Position.Label, range), AmplitudeAxis(set, groups));
        for (int row = groups.Length - 1; row >= 0; row--)
        {
            Point[] density = Density.Of(positions[row], range);
            Point[] outline = Array.ConvertAll(density, point => point with { Y = row + HillHeight * point.Y });
            panel.Add(new Hill(outline, row, Shades.HueOf((row + 0.5) / groups.Length).OnWhite(0.55)));
        }

        foreach (var (row, median) in medians.Index())
        {
            panel.Line([new Point(median, row), new Point(median, row + 0.9)], Hues.Red, 2.5f);
        }

        figure.Key("Median position", Hues.Red);
        return figure;
    }

    private static double[] NinetyPercentOf(double[] sorted) =>
        [Interval.Quantile(sorted, 0.05), Interval.Quantile(sorted, 0.95)];

    private static Axis AmplitudeAxis(PulseFeatureSet set, int[][] groups)
    {
        string AmplitudeOf(int pulse) => NumberText.Rounded(set.Amplitude[pulse]);
        Tick TickOf(int[] group, int row) => new(row, $"{AmplitudeOf(group[0])} – {AmplitudeOf(group[^1])}");
        var rows = new Interval(-0.1, groups.Length + 0.35);
        return new Axis("Amplitude (arb. units)", rows) { FixedTicks = [.. groups.Select(TickOf)] };
    }

    private static int[][] Intervals(int[] byAmplitude)
    {
        List<int[]> groups = [];
        int start = 0;
        foreach (int end in Quantiles.Select(quantile => (int)(quantile * byAmplitude.Length)))
        {
            if (end - start >= LeastPulses && byAmplitude.Length - end >= LeastPulses)
            {
                groups.Add(byAmplitude[start..end]);
                start = end;
            }
        }

        return byAmplitude.Length == 0 ? [] : [.. groups, byAmplitude[start..]];
    }

    private static string Trend(double[] medians, ObservationHeader header)
    {
        if (medians.Length < 2)
        {
            return "Too few pulses have a fitted position to compare bright with faint.";
        }

        double bins = Math.Abs(medians[^1] - medians[0]);
        string size = $"{NumberText.Rounded(bins, 2)} bins";
        if (header.Period is { } period)
        {
            double microsecondsPerBin = 1e6 * period * header.TurnFraction / header.BinCount;
            size += $" ({NumberText.Microseconds(bins * microsecondsPerBin)})";
        }

        string sense = medians[^1] < medians[0] ? "earlier" : "later";
        return $"The brightest interval's median is {size} {sense} than the faintest's.";
    }
}
