using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Density;

/// <summary>What DBSCAN and OPTICS share: the paper's settings, and its search for a number of clusters.</summary>
internal abstract class DensityClusterer : IClusterer
{
    private const double DefaultEpsilon = 0.77;
    private const double DefaultFraction = 0.01;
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

        ClusteringOptions given = options with
        {
            Epsilon = options.Epsilon ?? DefaultEpsilon,
            MinSamples = MinSampleCount(options.MinSamples, points.Count),
        };
        ClusteringOptions settings = Complete(given, points.Count);
        int[] labels = Label(index, settings, context);
        return [new Partition(labels, settings) { IfOneCluster = IfOneCluster, IfOnlyNoise = IfOnlyNoise }];
    }

    /// <summary>Fills in the algorithm's other defaults, once MinSamples is a count.</summary>
    protected virtual ClusteringOptions Complete(ClusteringOptions settings, int pulseCount) => settings;

    /// <summary>Labels from 0 without gaps, and -1 for noise.</summary>
    protected abstract int[] Label(BlockIndex index, ClusteringOptions settings, RunContext context);

    /// <summary>
    /// A function that gives the labels of <see cref="Label"/> for each of a falling series of squared radii.
    /// </summary>
    /// <param name="coreDistances">[slot]: the squared distance to the MinSamples-th nearest.</param>
    protected abstract Func<float, int[]> LabelByRadius(
        BlockIndex index, float[] coreDistances, ClusteringOptions settings, RunContext context);

    private static int MinSampleCount(double? given, int pulseCount) => given is { } size
        ? ClusteringOptions.ToCount(size, pulseCount)
        : Math.Max(LeastDefaultSamples, ClusteringOptions.ToCount(DefaultFraction, pulseCount));

    private Partition[] Search(BlockIndex index, ClusteringOptions options, RunContext context)
    {
        var search = new SettingSearch(options, index.Count);
        float largestRadius = PointSet.Squared(search.Epsilons[^1]);
        float[][] coreDistances = NeighborDistances.Find(index, search.MinSamples, largestRadius, context);
        Workers.For(search.MinSamples.Length, context, column =>
        {
            ClusteringOptions given = options with { ClusterCount = null, MinSamples = search.MinSamples[column] };
            ClusteringOptions settings = Complete(given, index.Count);
            Func<float, int[]> label = LabelByRadius(index, coreDistances[column], settings, context.Quiet());
            foreach (double epsilon in search.Epsilons.OrderDescending())
            {
                search.Add(new Partition(label(PointSet.Squared(epsilon)), settings with { Epsilon = epsilon }));
                context.Progress("Searching the settings", search.FractionTried);
            }
        });
        return search.Results(context);
    }
}
