using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.Density;

/// <summary>OPTICS (Ankerst et al. 1999) with ξ extraction.</summary>
internal sealed class OpticsClusterer : DensityClusterer
{
    private const double DefaultXi = 0.05;

    public override string[] Settings =>
    [
        nameof(ClusteringOptions.ClusterCount), nameof(ClusteringOptions.Epsilon), nameof(ClusteringOptions.MinSamples),
        nameof(ClusteringOptions.Xi), nameof(ClusteringOptions.MinClusterSize),
    ];

    protected override string IfOneCluster =>
        "Try a smaller Xi or MinSamples, a ClusterCount to search for, or KMeans, which also divides a single cloud.";

    protected override string IfOnlyNoise => "Try a larger Epsilon, or a smaller MinSamples, MinClusterSize or Xi.";

    protected override ClusteringOptions Complete(ClusteringOptions settings, int pulseCount) => settings with
    {
        Xi = settings.Xi ?? DefaultXi,
        MinClusterSize = ClusteringOptions.ToCount(settings.MinClusterSize ?? settings.MinSamples!.Value, pulseCount),
    };

    protected override int[] Label(BlockIndex index, ClusteringOptions settings, RunContext context)
    {
        float radius = PointSet.Squared(settings.Epsilon!.Value);
        float[] coreDistances = NeighborDistances.Find(index, [(int)settings.MinSamples!], radius, context)[0];
        Func<float, int[]> label = LabelByRadius(index, coreDistances, settings, context);
        return label(radius);
    }

    protected override Func<float, int[]> LabelByRadius(
        BlockIndex index, float[] coreDistances, ClusteringOptions settings, RunContext context)
    {
        var plot = new ReachabilityPlot(index, coreDistances);
        int minSamples = (int)settings.MinSamples!;
        int minClusterSize = (int)settings.MinClusterSize!;
        return radius =>
        {
            plot.Draw(radius, context);
            return XiExtraction.Label(plot, settings.Xi!.Value, minSamples, minClusterSize);
        };
    }
}
