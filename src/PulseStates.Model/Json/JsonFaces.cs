using System.ComponentModel;
using Newtonsoft.Json.Linq;

namespace PulseStates.Json;

// ConvertTo-Json cuts off what lies more than two levels deep, and in a list of results that is every part of a part.
// The one thing that it takes whole is a JObject. So a result with such parts marks them [JsonIgnore], and has a base
// class here that gives them under the same names as JObjects. Scripts and the library see only the result's own.

/// <summary>Turns a result's parts into what ConvertTo-Json takes whole.</summary>
internal static class Whole
{
    public static object One(object part) => JObject.FromObject(part);

    public static object Each(IEnumerable<object> parts) => parts.Select(One).ToArray();
}

/// <summary>The nested parts of a <see cref="ClusterToa"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record ClusterToaJson : PulseToa
{
    private protected ClusterToaJson(PulseToa toa)
        : base(toa)
    {
    }

    /// <inheritdoc cref="ClusterToa.Clusters"/>
    public object Clusters => Whole.Each(((ClusterToa)(object)this).Clusters);
}

/// <summary>The nested parts of a <see cref="PulseStateModel"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record PulseStateModelJson
{
    /// <inheritdoc cref="PulseStateModel.States"/>
    public object States => Whole.Each(((PulseStateModel)(object)this).States);

    /// <inheritdoc cref="PulseStateModel.Windows"/>
    public object Windows => Whole.One(((PulseStateModel)(object)this).Windows);

    /// <inheritdoc cref="PulseStateModel.Template"/>
    public object Template => Whole.One(((PulseStateModel)(object)this).Template);
}

/// <summary>The nested parts of a <see cref="PulseTemplate"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record PulseTemplateJson
{
    /// <summary>For each channel, its profiles under the names I, Q, U and V.</summary>
    public object Profiles => Whole.Each(((PulseTemplate)(object)this).Samples.Select(ByStokes));

    /// <inheritdoc cref="PulseTemplate.Observations"/>
    public object Observations => Whole.Each(((PulseTemplate)(object)this).Observations);

    private static Dictionary<char, double[]> ByStokes(double[][] profiles) => "IQUV".Zip(profiles).ToDictionary();
}

/// <summary>The nested parts of a <see cref="PulseClustering"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record PulseClusteringJson
{
    /// <inheritdoc cref="PulseClustering.Features"/>
    public object Features => Whole.One(((PulseClustering)this).Features);
}

/// <summary>The nested parts of a <see cref="PulseFeatureSet"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PulseFeatureSetJson
{
    /// <inheritdoc cref="PulseFeatureSet.Windows"/>
    public object Windows => Whole.One(((PulseFeatureSet)this).Windows);

    /// <inheritdoc cref="PulseFeatureSet.Observation"/>
    public object Observation => Whole.One(((PulseFeatureSet)this).Observation);
}

/// <summary>The nested parts of <see cref="PulseWindows"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record PulseWindowsJson
{
    /// <inheritdoc cref="PulseWindows.Components"/>
    public object Components => Whole.Each(((PulseWindows)this).Components);
}

/// <summary>The nested parts of an <see cref="RfiMask"/>, for ConvertTo-Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RfiMaskJson
{
    /// <inheritdoc cref="RfiMask.Cleaners"/>
    public object Cleaners => Whole.Each(((RfiMask)(object)this).Cleaners);
}
