using PulseStates.Core.Clustering.TwoStates;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Works out the paper's appendix: how well a high and a low state can be timed, apart or together.</summary>
/// <remarks>
/// <para>It gives the effective width and the template-fitting error of the high state, of the low state and of the
/// mean of all pulses, the last both exactly and in the appendix's approximation for a rare high state. WeightedError
/// is what timing the states apart gives. All are errors from radiometer noise alone: jitter adds to them.</para>
/// <para>The states are two Gaussians, two noise-free profiles, or the clusters of a clustering with k = 2.</para>
/// </remarks>
/// <example>
/// <code>
/// $high = @{ HighWidth = 8; HighIntensity = 5; HighCount = 2000 }
/// Get-TwoStatePrecision @high -LowWidth 24 -LowIntensity 0.5 -LowCount 200000 -Period 0.016
/// </code>
/// One pulse in a hundred is ten times as bright and a third as wide, and these alone time better than all together.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -ChannelCount 1 | Get-PulseFeature |
///     Invoke-PulseClustering -ClusterCount 2 | Get-TwoStatePrecision
/// </code>
/// Measures the two states in a simulated observation.
/// </example>
[Cmdlet(VerbsCommon.Get, "TwoStatePrecision", DefaultParameterSetName = Gaussians)]
[OutputType(typeof(TwoStatePrecision))]
public sealed class GetTwoStatePrecisionCommand : PulseCmdlet
{
    private const string Gaussians = "Gaussian";
    private const string Profiles = "Profile";
    private const string Clustering = "Clustering";

    /// <summary>
    /// A clustering with two clusters. Shapes, counts, noise and period are then measured from its pulses.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = Clustering)]
    public PulseClustering InputObject { get; set; } = null!;

    /// <summary>The high state's full width at half maximum, in bins.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    public double HighWidth { get; set; }

    /// <summary>The low state's full width at half maximum, in bins.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    public double LowWidth { get; set; }

    /// <summary>The peak of a high-state pulse, in the units of Noise.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    public double HighIntensity { get; set; }

    /// <summary>The peak of a low-state pulse, in the units of Noise.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    public double LowIntensity { get; set; }

    /// <summary>Bins by which the high state comes later than the low one; 0 by default.</summary>
    [Parameter(ParameterSetName = Gaussians)]
    public double Offset { get; set; }

    /// <summary>The number of phase bins in a turn; 512 by default.</summary>
    [Parameter(ParameterSetName = Gaussians)]
    [ValidateRange(8, 1 << 20)]
    public int BinCount { get; set; } = 512;

    /// <summary>The high state's mean pulse over one turn, free of noise and baseline, in the units of Noise.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Profiles)]
    [ValidateCount(8, 1 << 20)]
    public double[] HighProfile { get; set; } = [];

    /// <summary>The low state's mean pulse, in the same bins and units.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Profiles)]
    [ValidateCount(8, 1 << 20)]
    public double[] LowProfile { get; set; } = [];

    /// <summary>The number of pulses in the high state.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    [Parameter(Mandatory = true, ParameterSetName = Profiles)]
    [ValidateRange(1, int.MaxValue)]
    public int HighCount { get; set; }

    /// <summary>The number of pulses in the low state.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    [Parameter(Mandatory = true, ParameterSetName = Profiles)]
    [ValidateRange(1, int.MaxValue)]
    public int LowCount { get; set; }

    /// <summary>The period in seconds.</summary>
    [Parameter(Mandatory = true, ParameterSetName = Gaussians)]
    [Parameter(Mandatory = true, ParameterSetName = Profiles)]
    public double Period { get; set; }

    /// <summary>
    /// The off-pulse rms of a single pulse. The default of 1 makes each intensity a single-pulse S/N.
    /// </summary>
    [Parameter(ParameterSetName = Gaussians)]
    [Parameter(ParameterSetName = Profiles)]
    public double Noise { get; set; } = 1;

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        string form = ParameterSetName;
        Emit(InputObject, context => form switch
        {
            Clustering => MeasuredStates.Evaluate(InputObject, context),
            Profiles => FromProfiles(),
            _ => FromGaussians(),
        });
    }

    private TwoStatePrecision FromProfiles()
    {
        var high = new EmissionState(HighProfile, HighCount);
        var low = new EmissionState(LowProfile, LowCount);
        return TwoStateTheory.Evaluate(high, low, Noise, Period);
    }

    private TwoStatePrecision FromGaussians()
    {
        var high = EmissionState.Gaussian(HighIntensity, HighWidth, Offset, HighCount, BinCount);
        var low = EmissionState.Gaussian(LowIntensity, LowWidth, offset: 0, LowCount, BinCount);
        return TwoStateTheory.Evaluate(high, low, Noise, Period);
    }
}
