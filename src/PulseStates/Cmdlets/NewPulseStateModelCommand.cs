using PulseStates.Core.Portraits;
using PulseStates.Core.StateModels.Training;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>
/// Learns states, templates and timing weights from a campaign or a clustering, for timing other observations.
/// </summary>
/// <remarks>
/// <para>With -Observation it reads each observation once and gives one model of them all. They need no common phase,
/// flux or
/// clock. If they have no template, one is made from all of them. Clusterings sent down the pipeline give a model
/// each.</para>
/// <para>The weights are those that give the least true scatter on days that they were not trained on, or with one
/// observation on
/// held-out parts of it. ScatterRatio is that scatter over conventional timing's. Where states do not surely pay, the
/// model has
/// linear weights, or else conventional ones; Kind says which. Test-PulseStateModel checks the promise on other
/// days.</para>
/// <para>Train on tens of thousands of pulses if you can, with the cleaning that you will time with.
/// Sub-integrated archives serve too: there the linear weights alone may help.</para>
/// </remarks>
/// <example>
/// <code>
/// $days = New-PulseSimulation -DayCount 6 -PulseCount 600 -ChannelCount 1
/// New-PulseStateModel -Observation $days -ClusterCount 5
/// </code>
/// Learns one model of five states from six days, and shows how much scatter it leaves.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 4000 -ChannelCount 1 | Get-PulseFeature | Invoke-PulseClustering |
/// New-PulseStateModel
/// </code>
/// Learns a model from the clusters of one observation.
/// </example>
[Cmdlet(VerbsCommon.New, "PulseStateModel", DefaultParameterSetName = FromClustering)]
[OutputType(typeof(PulseStateModel))]
public sealed class NewPulseStateModelCommand : PulseCmdlet
{
    private const string FromClustering = "Clustering";
    private const string FromObservations = "Observation";

    private readonly List<PulseObservation> _days = [];

    /// <summary>The clustering, from Invoke-PulseClustering.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = FromClustering)]
    public PulseClustering InputObject { get; set; } = null!;

    /// <summary>
    /// The observations of one pulsar in one band, with their normalization and cleaning. They may also be piped.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = FromObservations)]
    public PulseObservation[] Observation { get; set; } = [];

    /// <summary>The number of states that K-means divides all their pulses into; 7 by default.</summary>
    [Parameter(ParameterSetName = FromObservations)]
    [ValidateRange(1, 256)]
    public int ClusterCount { get; set; } = CampaignTrainer.DefaultClusterCount;

    /// <summary>Holds a portrait, and gives arrival times with a fitted DM that scintillation does not bias.</summary>
    [Parameter(ParameterSetName = FromObservations)]
    public SwitchParameter Wideband { get; set; }

    /// <summary>
    /// Fits the receiver's response as Measure-PulseToa -Polarization does, and lets the weights use Q, U and V.
    /// </summary>
    [Parameter(ParameterSetName = FromObservations)]
    public SwitchParameter Polarization { get; set; }

    /// <summary>The seed of K-means, and of the noise that is added to learn weights for fainter data.</summary>
    [Parameter]
    public int Seed { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (ParameterSetName == FromObservations)
        {
            _days.AddRange(Observation);
        }
        else
        {
            Emit(InputObject, context => ModelTrainer.Train(InputObject, Seed, context));
        }
    }

    private protected override void Finish()
    {
        if (_days.Count > 0)
        {
            var options = new FitOptions(Wideband, Polarization);
            Emit(_days[0], context => CampaignTrainer.Train([.. _days], options, ClusterCount, Seed, context));
        }
    }
}
