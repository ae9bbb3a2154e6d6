using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>For each cluster, a few of its pulses above its mean profile and template.</summary>
internal static class ClusterProfilesPicture
{
    private const int Samples = 3;
    private const int MostClusters = 24;
    private const int MostColumns = 4;
    private const float SampleHeight = 110;
    private const float MeanHeight = 100;

    /// <param name="clustering">Where sample pulses come from; null if the pulses were not kept.</param>
    public static Figure Draw(
        string source, IReadOnlyList<ProfileCurve> clusters, PulseWindows? windows, PulseClustering? clustering)
    {
        // Each cluster has a tile of one or two panels.
        int count = Math.Clamp(clusters.Count, 1, MostClusters);
        int tileRows = (count + MostColumns - 1) / MostColumns;
        int columns = (count + tileRows - 1) / tileRows;
        float[] tile = clustering is null ? [MeanHeight] : [SampleHeight, MeanHeight];
        float[] heights = [.. Enumerable.Repeat(tile, tileRows).SelectMany(rows => rows)];
        var figure = new Figure(Wording.Title(source, "the profile of each cluster"), heights)
        {
            ColumnShares = [.. Enumerable.Repeat(1f, columns)],
            Note = Wording.Join(
                " ",
                clustering is null ? null : "Sample pulses stand above the mean.",
                "Each panel has its own scale.",
                clusters.Count > count ? Invariant($"The first {count} of {clusters.Count}.") : null),
        };
        foreach (var (index, curve) in clusters.Take(count).Index())
        {
            Interval bins = windows is null ? Interval.OfCells(curve.Intensity.Length) : Wording.OnPulse(windows);
            bool isInLastRow = index / columns == tileRows - 1;
            Axis phase = isInLastRow ? Wording.PhaseAxis(bins) : Wording.PhaseAxis(bins) with { Label = "" };
            AddTile(figure, index / columns * tile.Length, index % columns, phase, curve, clustering);
        }

        if (clusters.Any(curve => curve.HasTemplate))
        {
            figure.Key("Template; N is the number of pulses and w the share of the 1/σ² weights", Hues.Ink);
        }

        return figure;
    }

    /// <summary>The mean profiles of a clustering that has not been timed.</summary>
    public static ProfileCurve[] MeansOf(PulseClustering clustering)
    {
        ProfileCurve MeanOf(int label)
        {
            int[] members = MembersOf(clustering, label);
            double[] mean = StackMean.Of(clustering.Features.Reduced.Plain, members);
            return new ProfileCurve(clustering.Source, mean, label, $"N = {NumberText.Whole(members.Length)}");
        }

        var labels = clustering.Labels.Distinct().Where(label => label != PulseClustering.FlaggedLabel);
        return [.. labels.Order().Select(MeanOf)];
    }

    private static void AddTile(
        Figure figure, int topRow, int column, Axis phase, ProfileCurve curve, PulseClustering? clustering)
    {
        int label = curve.Label ?? 0;
        var intensity = new Axis(column == 0 ? "Mean (arb.)" : "", Interval.Of(curve.Intensity).Padded(0.08));
        Panel mean = figure.Panel(phase, intensity, clustering is null ? topRow : topRow + 1, column);
        ProfilePicture.Trace(mean, curve, Hues.Of(label));

        Panel top = mean;
        if (clustering is not null)
        {
            top = figure.Panel(phase.Bare, new Axis(null, new Interval(0, Samples).Padded(0.02)), topRow, column);
            TraceSamples(top, clustering, label);
        }

        top.Heading = [Wording.Cluster(label), curve.Caption];
    }

    /// <summary>Pulses from all through the observation, one above the other on one scale.</summary>
    private static void TraceSamples(Panel panel, PulseClustering clustering, int label)
    {
        int[] members = MembersOf(clustering, label);
        int count = Math.Min(Samples, members.Length);
        var chosen = Enumerable.Range(0, count).Select(i => members[(int)((i + 0.5) * members.Length / count)]);
        double[][] pulses = [.. chosen.Select(clustering.Features.GetPulse)];
        var range = Interval.Of(pulses.SelectMany(pulse => pulse));
        panel.HasGrid = false;
        foreach (var (row, pulse) in pulses.Index())
        {
            panel.Trace(pulse.Select(value => row + range.Fraction(value)), Hues.Of(label), 0.8f);
        }
    }

    private static int[] MembersOf(PulseClustering clustering, int label) =>
        [.. Enumerable.Range(0, clustering.Labels.Length).Where(pulse => clustering.Labels[pulse] == label)];
}
