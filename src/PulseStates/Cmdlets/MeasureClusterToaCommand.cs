using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>
/// Times each cluster of pulses and combines them: the paper's figures, or with a model an arrival time of less
/// scatter.
/// </summary>
/// <remarks>
/// <para>Given a clustering, it fits Gaussian components to each cluster's profile and times the cluster against them.
/// FormalError and WeightedOffset are the inverse-variance figures of the paper. Mjd and Error stay conventional, since
/// templates made from the same pulses cannot move an arrival time.</para>
/// <para>Given an observation and a model from New-PulseStateModel, it reads the pulses once, in constant memory, and
/// Mjd and
/// Error are the state-weighted ones. They refer to the model's template, whatever template the observation has.
/// A model that was trained with -Wideband or -Polarization makes that fit too. ShapeDeviation says how far the mean
/// profile
/// is from the model's: about 1 on an ordinary day.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Invoke-ScintillationNormalization | Remove-Rfi |
///     Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..5) | Measure-ClusterToa
/// </code>
/// Runs the paper's method, and shows the formal error for each number of clusters.
/// </example>
/// <example>
/// <code>
/// $model = New-PulseSimulation -PulseCount 4000 -ChannelCount 1 | Get-PulseFeature | Invoke-PulseClustering |
/// New-PulseStateModel
/// New-PulseSimulation -PulseCount 1000 -Seed 2 | Measure-ClusterToa -Model $model
/// </code>
/// Learns a model from one observation, and times another with it.
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "ClusterToa")]
[OutputType(typeof(ClusterToa))]
public sealed class MeasureClusterToaCommand : PulseCmdlet
{
    private readonly ClusterTimer _timer = new();

    /// <summary>A clustering from Invoke-PulseClustering, or with -Model an observation.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = null!;

    /// <summary>The model to time with, from New-PulseStateModel, or the path of its file.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNull]
    [ModelOrPath]
    public PulseStateModel? Model { get; set; }

    /// <summary>How the model's states are weighted: Calibrated, the default, or Paper for the 1/σ² weights.</summary>
    [Parameter]
    public StateWeighting Weighting { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        bool isWeightingGiven = MyInvocation.BoundParameters.ContainsKey(nameof(Weighting));
        if (Model is null && isWeightingGiven && Weighting == StateWeighting.Calibrated)
        {
            Refuse(new PulseStatesException("ModelRequired", "Calibrated weights come from a model. Pass -Model."));
        }

        WarmUp.Ask(WarmUp.Stage.Timing);
    }

    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, context => (InputObject.BaseObject, Model) switch
    {
        (PulseClustering clustering, null) => _timer.Measure(clustering, context),
        (PulseObservation observation, { } model) => ModelTimer.Measure(observation, model, Weighting, context),
        (_, not null) => throw new PulseStatesException(
            "InvalidSetting",
            "With -Model, Measure-ClusterToa takes an observation: "
                + "leave out Get-PulseFeature and Invoke-PulseClustering."),
        _ => throw new PulseStatesException(
            "ModelRequired",
            "Measure-ClusterToa takes a clustering from Invoke-PulseClustering, or an observation with -Model."),
    });
}
