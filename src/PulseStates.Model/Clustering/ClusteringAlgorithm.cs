namespace PulseStates;

/// <summary>A way to divide pulses into clusters by their standardized features.</summary>
public enum ClusteringAlgorithm
{
    /// <summary>A given number of compact clusters.</summary>
    KMeans,

    /// <summary>One cluster for each peak in the density of pulses.</summary>
    MeanShift,

    /// <summary>Connected regions above one density; the other pulses are noise points.</summary>
    Dbscan,

    /// <summary>Regions that are denser than their surroundings; the other pulses are noise points.</summary>
    Optics,
}
