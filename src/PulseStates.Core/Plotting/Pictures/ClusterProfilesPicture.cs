using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>For each cluster, a few of its pulses above its mean profile and template.</summary>
internal static class ClusterProfilesPicture
{
    private const int Samples = 3, MostClusters = 24;
    private const float Heading = 36, SampleHeight = 120, ProfileHeight = 100, Gap = 34;

    /// <param name="clustering">Where sample pulses come from; null if the pulses were not kept.</param>
    public static Figure Draw(string source, IReadOnlyList<ProfileCurve> clusters, PulseWindows? windows, PulseClustering? clustering)
    {
        int count = Math.Clamp(clusters.Count, 1, MostClusters), rows = (count + 3) / 4, columns = (count + rows - 1) / rows;
        float above = Heading + (clustering is null ? 0 : SampleHeight);
        var figure = new Figure(Axis.Titled(source, "the profile of each cluster"), rows * (above + ProfileHeight + Gap) - Gap)
        {
            Note = (clustering is null ? "" : "Sample pulses stand above the mean. ") + "Each panel has its own scale." +
                (clusters.Count > count ? Invariant($" The first {count} of {clusters.Count}.") : ""),
        };
        foreach (var (index, curve) in clusters.Take(count).Index())
        {
            int label = curve.Label ?? 0;
            Interval phase = windows is null ? Interval.OfCells(curve.Intensity.Length) : Axis.OnPulse(windows);
            PixelRect cell = figure.Cell(index / columns, rows, index % columns, columns, Gap, columnGap: 48);
            figure.Label(Axis.Cluster(label), cell.HorizontalCenter, cell.Top + 13);
            figure.Label(curve.Caption, cell.HorizontalCenter, cell.Top + 29, size: 12);
            Plot mean = figure.Panel(
                new PixelRect(cell.Left, cell.Right, cell.Bottom, cell.Top + above), index / columns == rows - 1 ? Axis.Phase : "", index % columns == 0 ? "Mean (arb.)" : "");
            ProfilePicture.Trace(mean.Limits(phase, Interval.Of(curve.Intensity).Padded(0.08)), curve, Hues.Of(label));
            if (clustering is not null)
            {
                DrawSamples(figure.Panel(new PixelRect(cell.Left, cell.Right, cell.Top + above, cell.Top + Heading), null, null), clustering, label, phase);
            }
        }

        if (clusters.Any(curve => curve.HasTemplate))
        {
            figure.Key("Template; N is the number of pulses and w the share of the 1/σ² weights", Hues.Ink);
        }

        return figure;
    }

    /// <summary>The mean profiles of a clustering that has not been timed.</summary>
    public static ProfileCurve[] MeansOf(PulseClustering clustering) =>
    [
        .. Enumerable.Range(0, clustering.Labels.Length)
            .GroupBy(pulse => clustering.Labels[pulse])
            .Where(cluster => cluster.Key != PulseClustering.FlaggedLabel)
            .OrderBy(cluster => cluster.Key)
            .Select(cluster => new ProfileCurve(clustering.Source, StackMean.Of(clustering.Features.Reduced.Plain, cluster), cluster.Key, Invariant($"N = {cluster.Count():N0}"))),
    ];

    private static void DrawSamples(Plot plot, PulseClustering clustering, int label, Interval phase)
    {
        int[] members = [.. Enumerable.Range(0, clustering.Labels.Length).Where(pulse => clustering.Labels[pulse] == label)];
        int count = Math.Min(Samples, members.Length);
        double[][] pulses = [.. Enumerable.Range(0, count).Select(i => clustering.Features.GetPulse(members[(int)((i + 0.5) * members.Length / count)]))];
        var range = Interval.Of(pulses.SelectMany(pulse => pulse));
        plot.Limits(phase, new Interval(0, Samples).Padded(0.02)).HideGrid();
        foreach (var (row, pulse) in pulses.Index())
        {
            plot.Trace(pulse.Select(value => row + range.Fraction(value)), Hues.Of(label), 0.8f);
        }
    }
}
