using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Density;

/// <summary>What DBSCAN and OPTICS share: the paper's settings, and its search for those that give a number of clusters.</summary>
internal abstract class DensityClusterer : IClusterer
{
    private const double DefaultEpsilon = 0.77, DefaultFraction = 0.01;
    private const int LeastDefaultSamples = 5;

    public abstract string[] Settings { get; }

    protected abstract string IfOneCluster { get; }

    protected abstract string IfOnlyNoise { get; }

    public IReadOnlyList<Partition> Cluster(PointSet points, ClusteringOptions options, RunContext context)
    {
        var index = new BlockIndex(points, context);
        if (options.ClusterCount is not null)
        {
            return Search(index, options, context);
        }

        int minSamples = options.MinSamples is { } size
            ? ClusteringOptions.ToCount(size, points.Count)
            : Math.Max(LeastDefaultSamples, ClusteringOptions.ToCount(DefaultFraction, points.Count));
        ClusteringOptions settings = Complete(options with { Epsilon = options.Epsilon ?? DefaultEpsilon, MinSamples = minSamples }, points.Count);
        return [new Partition(Label(index, settings, context), settings) { IfOneCluster = IfOneCluster, IfOnlyNoise = IfOnlyNoise }];
    }

    /// <summary>Fills in the algorithm's other defaults, once MinSamples is a count.</summary>
    protected virtual ClusteringOptions Complete(ClusteringOptions settings, int pulseCount) => settings;

    /// <summary>Labels from 0 without gaps, and -1 for noise.</summary>
    protected abstract int[] Label(BlockIndex index, ClusteringOptions settings, RunContext context);

    /// <summary>A function that gives the same labels as <see cref="Label"/> for a squared radius. It is called with falling radii.</summary>
    /// <param name="coreDistances">[slot]: the squared distance to the MinSamples-th nearest.</param>
    protected abstract Func<float, int[]> LabelByRadius(BlockIndex index, float[] coreDistances, ClusteringOptions settings, RunContext context);

    /// <summary>For each count, the first setting that gives it: the least Epsilon, and with it the least MinSamples.</summary>
    private Partition[] Search(BlockIndex index, ClusteringOptions options, RunContext context)
    {
        double[] epsilons = options.Epsilon is { } epsilon ? [epsilon] : [.. Enumerable.Range(51, 60).Select(step => step / 100.0)];
        double[] sizes = options.MinSamples is { } size ? [size] : [.. Enumerable.Range(2, 9).Select(step => step / 200.0)];
        int[] samples = [.. sizes.Select(size => ClusteringOptions.ToCount(size, index.Count)).Distinct()];
        int[] wanted = [.. options.ClusterCount!.Distinct()];
        float[][] coreDistances = NeighborDistances.Find(index, samples, PointSet.Squared(epsilons[^1]), context);

        Dictionary<int, Partition> first = [];
        SortedSet<int> reached = [];
        int done = 0;
        Workers.For(samples.Length, context, column =>
        {
            ClusteringOptions settings = Complete(options with { ClusterCount = null, MinSamples = samples[column] }, index.Count);
            Func<float, int[]> label = LabelByRadius(index, coreDistances[column], settings, context.Quiet());
            foreach (double radius in epsilons.OrderDescending())
            {
                var partition = new Partition(label(PointSet.Squared(radius)), settings with { Epsilon = radius });
                int count = partition.Labels.Max() + 1;
                lock (first)
                {
                    reached.Add(count);
                    if (wanted.Contains(count) && (!first.TryGetValue(count, out Partition? other) || Place(partition).CompareTo(Place(other)) < 0))
                    {
                        first[count] = partition;
                    }
                }

                context.Progress("Searching the settings", Interlocked.Increment(ref done) / (double)(samples.Length * epsilons.Length));
            }
        });

        if (first.Count < wanted.Length)
        {
            context.Warn(
                $"{options.Algorithm} could not reach ClusterCount {string.Join(", ", wanted.Except(first.Keys))} with Epsilon {Span(epsilons)} and MinSamples {Span(samples)}. " +
                $"These settings give {string.Join(", ", reached)} clusters. For more, try a smaller MinSamples or Epsilon, or KMeans.");
        }

        return [.. wanted.Where(first.ContainsKey).Select(count => first[count])];
    }

    private static (double?, double?) Place(Partition partition) => (partition.Settings.Epsilon, partition.Settings.MinSamples);

    private static string Span<T>(T[] values) => values.Length == 1 ? Invariant($"{values[0]}") : Invariant($"{values[0]} to {values[^1]}");
}
