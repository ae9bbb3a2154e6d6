using Newtonsoft.Json;
using PulseStates.Json;

namespace PulseStates;

/// <summary>
/// An arrival time with the paper's figures for each cluster. With a model, Mjd, Offset and Error are the
/// state-weighted ones; without, they are conventional, since templates made from the same pulses cannot move an
/// arrival time. FormalError is always the paper's: the inverse-variance sum over the clusters.
/// </summary>
public sealed record ClusterToa : ClusterToaJson
{
    internal ClusterToa(PulseToa toa)
        : base(toa)
    {
    }

    /// <summary>The clustering algorithm.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>The number of clusters, without the noise points.</summary>
    public int ClusterCount { get; internal init; }

    /// <summary>The formal error in µs of all pulses as one cluster, from the same template procedure.</summary>
    public double UnclusteredFormalError { get; internal init; }

    /// <summary>The 1/σ² mean of each cluster's offset from its own template, in µs.</summary>
    public double WeightedOffset { get; internal init; }

    /// <summary>The same mean of their offsets from the common template, less the unclustered offset, in µs.</summary>
    public double Shift { get; internal init; }

    /// <summary>The offset in µs that conventional timing gives on the same pulses.</summary>
    public double ConventionalOffset { get; internal init; }

    /// <summary>Its error in µs.</summary>
    public double ConventionalError { get; internal init; }

    /// <summary>
    /// How far the mean profile is from the model's, in units of what jitter and noise allow: about 1 on an ordinary
    /// day. Null without a model.
    /// </summary>
    public double? ShapeDeviation { get; internal init; }

    /// <summary>
    /// The part of the rows that the model's weights were used on. The rest were too faint or too unlike the
    /// training pulses, and are timed conventionally.
    /// </summary>
    public double CorrectedFraction { get; internal init; }

    /// <summary>How a model's states were weighted; null without a model.</summary>
    public StateWeighting? Weighting { get; internal init; }

    /// <summary>The Id of the model; null without one.</summary>
    public string? ModelId { get => Model?.Id ?? field; internal init; }

    /// <summary>Each cluster's figures, in order of label.</summary>
    [JsonIgnore]
    public new ResultList<ClusterTiming> Clusters { get; internal init; } = [];

    /// <summary>The clustering that was timed; null with a model.</summary>
    internal PulseClustering? Clustering { get; init; }

    internal PulseStateModel? Model { get; init; }

    /// <summary>What Merge-ClusterToa adds; null without a model.</summary>
    internal IStateSums? Sums { get; init; }
}
