using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>A division of an observation's pulses into clusters.</summary>
public sealed record PulseClustering : PulseClusteringJson
{
    /// <summary>The label of DBSCAN's and OPTICS's noise points, which are timed as one more cluster.</summary>
    public const int NoiseLabel = -1;

    /// <summary>
    /// The label of a pulse that has no features because every channel is flagged, or that was left out.
    /// </summary>
    public const int FlaggedLabel = -2;

    internal PulseClustering(PulseFeatureSet features, int[] labels, int clusterCount)
    {
        Features = features;
        Labels = labels;
        ClusterCount = clusterCount;
    }

    /// <summary>The pulsar's name.</summary>
    public string Source => Features.Source;

    /// <summary>The algorithm's name, or Label for the user's own labels.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>The number of clusters, without the noise points.</summary>
    public int ClusterCount { get; }

    /// <summary>Each row's cluster, from 0; -1 for a noise point, -2 for a flagged pulse.</summary>
    public int[] Labels { get; }

    /// <summary>The number of pulses in each cluster.</summary>
    public int[] ClusterSizes { get; internal init; } = [];

    /// <summary>The number of noise points.</summary>
    public int NoiseCount { get; internal init; }

    /// <summary>The sum of squared standardized distances from each clustered pulse to its cluster's mean.</summary>
    public double Inertia { get; internal init; }

    /// <summary>The names of the features that distances were measured in.</summary>
    public PulseFeatureName[] Feature { get; internal init; } = [];

    /// <summary>K-means: the seed.</summary>
    public int? Seed { get; internal init; }

    /// <summary>DBSCAN and OPTICS: the (largest) radius of a neighborhood, in standard deviations.</summary>
    public double? Epsilon { get; internal init; }

    /// <summary>DBSCAN and OPTICS: the number of pulses in a core point's neighborhood, itself included.</summary>
    public int? MinSamples { get; internal init; }

    /// <summary>OPTICS: the least relative step in reachability at a cluster's edge.</summary>
    public double? Xi { get; internal init; }

    /// <summary>OPTICS: the least number of pulses in a cluster.</summary>
    public int? MinClusterSize { get; internal init; }

    /// <summary>Mean Shift: the kernel's radius, in standard deviations.</summary>
    public double? Bandwidth { get; internal init; }

    /// <summary>The features that were clustered.</summary>
    [JsonIgnore]
    public new PulseFeatureSet Features { get; }

    /// <summary>What was doubtful, from the import on.</summary>
    public ResultList<string> Warnings { get; internal init; } = [];

    /// <summary>The command that makes this one clustering from the features.</summary>
    internal string Command { get; init; } = "";

    /// <summary>The labels of every clustering made with this one, so that one pass can serve them all.</summary>
    internal int[][] Sweep { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Algorithm}, {ClusterCount} clusters");
}
