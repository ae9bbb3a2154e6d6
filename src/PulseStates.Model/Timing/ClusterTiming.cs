namespace PulseStates;

/// <summary>
/// One cluster's arrival time. Its profile and template come from methods, so that it is a flat row in CSV and JSON.
/// </summary>
public sealed record ClusterTiming
{
    internal ClusterTiming(int label, PulseProfile profile) => (Label, Profile) = (label, profile);

    /// <summary>The cluster's label; -1 for the noise points.</summary>
    public int Label { get; }

    /// <summary>The number of pulses.</summary>
    public int PulseCount => Profile.PulseCount;

    /// <summary>
    /// The offset from the cluster's own template in µs; NaN if the cluster is empty or has no signal.
    /// </summary>
    public double Offset { get; internal init; } = double.NaN;

    /// <summary>The offset from the common template, less the unclustered offset, in µs.</summary>
    public double Shift { get; internal init; } = double.NaN;

    /// <summary>The template-fitting error in µs.</summary>
    public double FormalError { get; internal init; } = double.NaN;

    /// <summary>The cluster's share of the 1/σ² weights, from 0 to 1.</summary>
    public double Weight { get; internal init; }

    /// <summary>The number of Gaussians in the template.</summary>
    public int ComponentCount { get; internal init; }

    internal PulseProfile Profile { get; }

    internal double[] Template { get; init; } = [];

    /// <summary>The mean of the cluster's un-normalized pulses.</summary>
    public PulseProfile GetProfile() => Profile;

    /// <summary>The cluster's template, scaled and turned like the profile; zeros if it has none.</summary>
    public double[] GetTemplate() => [.. Template];

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Label}: {PulseCount} pulses");
}
