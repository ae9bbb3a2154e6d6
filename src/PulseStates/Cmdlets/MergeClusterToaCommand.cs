using PulseStates.Core.StateModels.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Joins the results of pieces of an observation, all timed with one model, into the result of the whole.</summary>
/// <remarks>
/// <para>The pieces may come in any order. One that repeats another's pulses is left out with a warning, and a gap of more than an
/// hour starts another arrival time.</para>
/// </remarks>
/// <example>
/// <code>
/// $model = New-PulseSimulation -PulseCount 4000 | Get-PulseFeature | Invoke-PulseClustering | New-PulseStateModel
/// New-PulseSimulation -PulseCount 2048 -Seed 2 | Split-PulseObservation -PulseCount 512 | Measure-ClusterToa -Model $model | Merge-ClusterToa
/// </code>
/// Times four pieces and joins them.
/// </example>
[Cmdlet(VerbsData.Merge, "ClusterToa")]
[OutputType(typeof(ClusterToa))]
public sealed class MergeClusterToaCommand : PulseCmdlet
{
    private readonly List<ClusterToa> _pieces = [];

    /// <summary>The pieces' results, from Measure-ClusterToa -Model.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public ClusterToa[] InputObject { get; set; } = [];

    /// <inheritdoc/>
    protected override void ProcessRecord() => _pieces.AddRange(InputObject);

    /// <inheritdoc/>
    protected override void EndProcessing() => EmitEach(null, context => SumsMerger.Merge(_pieces, context));
}
