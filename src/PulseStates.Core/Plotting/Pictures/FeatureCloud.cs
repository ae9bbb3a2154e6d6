using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>One feature of the pulses that are drawn, and the range that shows them.</summary>
internal sealed record FeatureColumn(string Label, double[] Values)
{
    public Interval Range { get; } = Interval.OfBulk(Values).Padded(0.03);

    public Axis Axis => new(Label, Range);

    public double Fraction(int point) => Range.Fraction(Values[point]);

    public bool Shows(int point) => Range.Contains(Values[point]);
}

/// <summary>The pulses that have features, as points with a cluster each.</summary>
internal sealed class FeatureCloud
{
    private const int MostKeys = 24;

    private readonly PulseClustering? _clustering;

    /// <param name="pulses">The rows to draw; null for all.</param>
    public FeatureCloud(PulseFeatureSet set, PulseClustering? clustering = null, IEnumerable<int>? pulses = null)
    {
        Set = set;
        _clustering = clustering;
        pulses ??= Enumerable.Range(0, set.PulseCount);
        Pulses = [.. pulses.Where(pulse => set.Status[pulse] != PulseFitStatus.Flagged)];
        Labels = Array.ConvertAll(Pulses, pulse => clustering?.Labels[pulse] ?? 0);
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

    private IEnumerable<int> Points => Enumerable.Range(0, Pulses.Length);

    /// <summary>The points of the largest clusters, in order of label with the noise points last.</summary>
    public IEnumerable<IGrouping<int, int>> Clusters()
    {
        var largestFirst = Points.GroupBy(point => Labels[point]).OrderByDescending(cluster => cluster.Count());
        return largestFirst.Take(MostKeys).OrderBy(cluster => (uint)cluster.Key);
    }

    public Cloud Placed(Func<int, Point> placeOf) => new(Pulses.Length, placeOf, point => Hues.Of(Labels[point]));

    /// <summary>
    /// A figure with a key to the clusters, whose note counts the pulses and those beyond the axes.
    /// </summary>
    /// <param name="size">The rows, and the columns, of its grid.</param>
    public Figure NewFigure(int size, float rowHeight, FeatureColumn[] shown)
    {
        int outside = Points.Count(point => !shown.All(column => column.Shows(point)));
        string pulses = NumberText.Count(Pulses.Length, Wording.Row(Set.Observation).ToLowerInvariant());
        string title = Wording.Title(Set.Source, _clustering?.ToString() ?? "pulse features");
        var figure = new Figure(title, [.. Enumerable.Repeat(rowHeight, size)])
        {
            ColumnShares = [.. Enumerable.Repeat(1f, size)],
            Note = outside > 0 ? $"{pulses}, of which {NumberText.Whole(outside)} beyond the axes" : pulses,
        };
        foreach (int label in IsClustered ? Clusters().Select(cluster => cluster.Key) : [])
        {
            figure.Key(Wording.Cluster(label), Hues.Of(label), KeyShape.Patch, Wording.ClusterTag(label));
        }

        return figure;
    }

    private FeatureColumn Column(string label, double[] values) =>
        new(label, Array.ConvertAll(Pulses, pulse => values[pulse]));
}
