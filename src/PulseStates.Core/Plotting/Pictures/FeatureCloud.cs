using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>One feature of the pulses that are drawn, and the range that shows them.</summary>
internal sealed record FeatureColumn(string Label, double[] Values)
{
    public Interval Range { get; } = Interval.OfBulk(Values).Padded(0.03);

    public double Fraction(int point) => Range.Fraction(Values[point]);
}

/// <summary>The pulses that have features, as points with a cluster each.</summary>
internal sealed class FeatureCloud
{
    private const int MostKeys = 24;

    private readonly PulseClustering? _clustering;

    /// <param name="pulses">The rows to draw; null for all.</param>
    public FeatureCloud(PulseFeatureSet set, PulseClustering? clustering, IEnumerable<int>? pulses)
    {
        (Set, _clustering) = (set, clustering);
        Pulses = [.. (pulses ?? Enumerable.Range(0, set.PulseCount)).Where(pulse => set.Status[pulse] != PulseFitStatus.Flagged)];
        Labels = Array.ConvertAll(Pulses, pulse => clustering?.Labels[pulse] ?? 0);
        FeatureColumn Column(string label, double[] values) => new(label, Array.ConvertAll(Pulses, pulse => values[pulse]));
        Amplitude = Column("Amplitude (arb.)", set.Amplitude);
        Width = Column("Width (bins)", set.Width);
        Position = Column("Position (bins)", set.Position);
        Energy = Column("Energy (arb.)", set.Energy);
    }

    public PulseFeatureSet Set { get; }

    /// <summary>[point]: its row of the observation.</summary>
    public int[] Pulses { get; }

    /// <summary>[point]: its cluster; all 0 without a clustering.</summary>
    public int[] Labels { get; }

    public FeatureColumn Amplitude { get; }

    public FeatureColumn Width { get; }

    public FeatureColumn Position { get; }

    public FeatureColumn Energy { get; }

    public bool IsClustered => _clustering is not null;

    /// <summary>The points of the largest clusters, in order of label with the noise points last.</summary>
    public IEnumerable<IGrouping<int, int>> Clusters =>
        Enumerable.Range(0, Labels.Length).GroupBy(point => Labels[point]).OrderByDescending(cluster => cluster.Count()).Take(MostKeys).OrderBy(cluster => (uint)cluster.Key);

    public Color ColorOf(int point) => Hues.Of(Labels[point]);

    /// <summary>A figure whose note counts the pulses, also those that the columns' ranges leave out, with a key to the clusters.</summary>
    public Figure NewFigure(float height, params FeatureColumn[] columns)
    {
        int outside = Enumerable.Range(0, Pulses.Length).Count(point => columns.Any(column => !column.Range.Contains(column.Values[point])));
        var figure = new Figure(Axis.Titled(Set.Source, _clustering?.ToString() ?? "pulse features"), height)
        {
            Note = NumberText.Count(Pulses.Length, Axis.Row(Set.Observation).ToLowerInvariant()) + (outside > 0 ? Invariant($", of which {outside:N0} beyond the axes") : ""),
        };
        foreach (var cluster in IsClustered ? Clusters : [])
        {
            figure.Key(Axis.Cluster(cluster.Key), Hues.Of(cluster.Key), KeyShape.Patch);
        }

        return figure;
    }
}
