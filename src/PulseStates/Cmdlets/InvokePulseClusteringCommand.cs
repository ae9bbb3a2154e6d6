using PulseStates.Core.Clustering;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Divides an observation's pulses into clusters by their amplitude, width, position and energy.</summary>
/// <remarks>
/// <para>Each feature is scaled to zero mean and unit variance, so distances are in standard deviations. Every setting
/// has the meaning that it has in scikit-learn. By default the command runs K-means with seven clusters.</para>
/// <para>Clusters are numbered from 0 in order of mean amplitude. The noise points of DBSCAN and OPTICS have label -1
/// and are timed as one more cluster. A pulse with every channel flagged has label -2 and joins none.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -ChannelCount 1 | Get-PulseFeature |
///     Invoke-PulseClustering -ClusterCount (2..7)
/// </code>
/// Runs K-means for each k from 2 to 7.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -ChannelCount 1 | Get-PulseFeature |
///     Invoke-PulseClustering -Algorithm Optics -Epsilon 0.77 -MinSamples 0.01
/// </code>
/// Runs OPTICS with the paper's settings: a core point has 1 % of the pulses within 0.77 standard deviations.
/// </example>
/// <example>
/// <code>
/// $features = New-PulseSimulation -PulseCount 2000 -ChannelCount 1 | Get-PulseFeature
/// $mean = ($features.Energy | Measure-Object -Average).Average
/// $features | Invoke-PulseClustering -Label $features.Energy.ForEach{ $_ -gt $mean ? 1 : 0 }
/// </code>
/// Divides the pulses by a rule of your own: below and above the mean energy.
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "PulseClustering", DefaultParameterSetName = "FeatureSet")]
[OutputType(typeof(PulseClustering))]
public sealed class InvokePulseClusteringCommand : PulseCmdlet
{
    private readonly List<PulseFeature> _rows = [];
    private ClusteringOptions _options = null!;

    /// <summary>The features, from Get-PulseFeature.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = "FeatureSet")]
    public PulseFeatureSet InputObject { get; set; } = null!;

    /// <summary>
    /// Rows from Get-PulseFeature -PerPulse. Pulses whose rows are missing get label -2 and join no cluster.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = "PerPulse")]
    public PulseFeature[] Pulse { get; set; } = [];

    /// <summary>KMeans (the default), MeanShift, Dbscan or Optics.</summary>
    [Parameter]
    public ClusteringAlgorithm? Algorithm { get; set; }

    /// <summary>
    /// One or more numbers of clusters, each giving a result; 7 by default for K-means. For DBSCAN and OPTICS it starts
    /// the paper's search over Epsilon (0.51 to 1.1) and MinSamples (1 to 5 %); one of these that you give stays fixed.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public int[]? ClusterCount { get; set; }

    /// <summary>
    /// The radius of a neighborhood in standard deviations: DBSCAN's eps and OPTICS's max_eps. The default is 0.77.
    /// </summary>
    [Parameter]
    public double? Epsilon { get; set; }

    /// <summary>
    /// For DBSCAN and OPTICS, the pulses within Epsilon of a core point, itself included: a count, or a fraction below
    /// 1. The default is 1 % of the pulses, and at least 5.
    /// </summary>
    [Parameter]
    public double? MinSamples { get; set; }

    /// <summary>For OPTICS, the least relative step in reachability at a cluster's edge. The default is 0.05.</summary>
    [Parameter]
    public double? Xi { get; set; }

    /// <summary>
    /// For OPTICS, the fewest pulses in a cluster: a count, or a fraction below 1. The default is MinSamples.
    /// </summary>
    [Parameter]
    public double? MinClusterSize { get; set; }

    /// <summary>
    /// For Mean Shift, the radius of the flat kernel in standard deviations. The default is the mean distance within
    /// which a pulse has 30 % of the others.
    /// </summary>
    [Parameter]
    public double? Bandwidth { get; set; }

    /// <summary>
    /// The features to cluster by: any of Amplitude, Width, Position and Energy. The default is all four.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public PulseFeatureName[]? Feature { get; set; }

    /// <summary>
    /// Your own label for each pulse, in place of an algorithm: 0 or more for a cluster, -1 for a noise point, -2 to
    /// leave it out.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public int[]? Label { get; set; }

    /// <summary>The seed of K-means; 0 by default. The other algorithms draw nothing at random.</summary>
    [Parameter]
    public int? Seed { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        _options = OrRefuse(() => PulseClusterer.Check(Settings.Bind<ClusteringOptions>(this)));
    }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (ParameterSetName == "PerPulse")
        {
            _rows.AddRange(Pulse);
        }
        else
        {
            Cluster(InputObject, _options);
        }
    }

    private protected override void Finish()
    {
        // Sorting may have mixed the rows of several observations, so none is complete before the end.
        foreach (var rows in _rows.GroupBy(row => row.Set, row => row.Pulse))
        {
            Cluster(rows.Key, _options with { Rows = [.. rows] });
        }
    }

    private void Cluster(PulseFeatureSet features, ClusteringOptions options) =>
        EmitEach(features, context => PulseClusterer.Cluster(features, options, context));
}
