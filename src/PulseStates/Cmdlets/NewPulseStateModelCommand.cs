using PulseStates.Core.StateModels.Training;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Learns states, templates and timing weights from a clustering, for timing other observations.</summary>
/// <remarks>
/// <para>The weights are those that give the least true scatter on pulses that they were not trained on. ScatterRatio is that scatter
/// over conventional timing's. Where states do not surely pay, the model has linear weights, or else conventional ones; Kind says which.</para>
/// <para>Train on tens of thousands of pulses if you can, with the template and the cleaning that you will time with.
/// Sub-integrated archives serve too: there the linear weights alone may help.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 4000 -ChannelCount 1 | Get-PulseFeature | Invoke-PulseClustering -ClusterCount 5 | New-PulseStateModel
/// </code>
/// Learns a model of five states, and shows how much scatter it leaves.
/// </example>
[Cmdlet(VerbsCommon.New, "PulseStateModel")]
[OutputType(typeof(PulseStateModel))]
public sealed class NewPulseStateModelCommand : PulseCmdlet
{
    /// <summary>The clustering, from Invoke-PulseClustering.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PulseClustering InputObject { get; set; } = null!;

    /// <summary>The seed of the noise that is added to learn weights for fainter data.</summary>
    [Parameter]
    public int Seed { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, context => ModelTrainer.Train(InputObject, Seed, context));
}
