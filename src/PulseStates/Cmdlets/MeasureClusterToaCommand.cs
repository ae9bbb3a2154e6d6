using PulseStates.Core.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Times each cluster of pulses and combines them: the paper's figures, or with a model an arrival time of less scatter.</summary>
/// <remarks>
/// <para>Given a clustering, it fits Gaussian components to each cluster's profile and times the cluster against them.
/// FormalError and WeightedOffset are the inverse-variance figures of the paper. Mjd and Error stay conventional, since
/// templates made from the same pulses cannot move an arrival time.</para>
/// <para>Given an observation and a model from New-PulseStateModel, it reads the pulses once, in constant memory, and Mjd and
/// Error are the state-weighted ones. They refer to the model's template, whatever template the observation has.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Invoke-ScintillationNormalization | Remove-Rfi |
///     Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..5) | Measure-ClusterToa
/// </code>
/// Runs the paper's method, and shows the formal error for each number of clusters.
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "ClusterToa")]
[OutputType(typeof(ClusterToa))]
public sealed class MeasureClusterToaCommand : PulseCmdlet
{
    private readonly ClusterTimer _timer = new();

    /// <summary>A clustering from Invoke-PulseClustering, or with -Model an observation.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = null!;

    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, context => InputObject.BaseObject switch
    {
        PulseClustering clustering => _timer.Measure(clustering, context),
        _ => throw new PulseStatesException("ModelRequired", "Measure-ClusterToa takes a clustering from Invoke-PulseClustering, or an observation with -Model."),
    });
}
