using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering;

/// <summary>A clustering algorithm. <see cref="PulseClusterer"/> registers it.</summary>
internal interface IClusterer
{
    /// <summary>The names of the algorithm settings that it takes.</summary>
    string[] Settings { get; }

    IReadOnlyList<Partition> Cluster(PointSet points, ClusteringOptions options, RunContext context);
}

/// <summary>One answer of a clusterer.</summary>
/// <param name="Labels">[point]: from 0 in any order, or -1 for a noise point.</param>
/// <param name="Settings">
/// The settings that give this answer alone, with defaults filled in and sizes as counts.
/// </param>
internal sealed record Partition(int[] Labels, ClusteringOptions Settings)
{
    /// <summary>What to try if there is only one cluster; null if that was asked for.</summary>
    public string? IfOneCluster { get; init; }

    /// <summary>What to try if there are only noise points.</summary>
    public string? IfOnlyNoise { get; init; }
}
