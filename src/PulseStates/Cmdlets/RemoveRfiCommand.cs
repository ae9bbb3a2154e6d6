using PulseStates.Core.Rfi;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Flags radio interference, with a chain of cleaners and with your own flags.</summary>
/// <remarks>
/// <para>The original cleaners cut bright pulses, which are the ones that this method wants. These judge a cell by its
/// off-pulse bins alone, unless you pass -IncludeOnPulse. Your own flags apply first, and flagged cells stay out of the
/// statistics. A cleaner that you name warns, when the pulses are read, if it cannot work on the data.</para>
/// <para>Nothing is read until a later command needs samples, and the files are never changed. Call it again to add
/// more cleaners. Get-RfiMask shows what each one flagged.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 512 -RfiFraction 0.05 |
///     Remove-Rfi -Method MeerGuard, Clfd, PazMedian -ClfdFeature Std, LfAmp | Get-RfiMask
/// </code>
/// Runs the paper's L-band recipe.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 128 |
///     Remove-Rfi -Method None -Channel 0, 31 -FrequencyRange 790, 800 -ScriptBlock { $_.Noise -gt 1.3 } | Get-RfiMask
/// </code>
/// Flags two channels, a stretch of the band and every noisy cell, and runs no cleaner.
/// </example>
[Cmdlet(VerbsCommon.Remove, "Rfi")]
[OutputType(typeof(PulseObservation))]
public sealed class RemoveRfiCommand : ObservationCmdlet
{
    private const double LeastThreshold = 0.01, MostThreshold = 1e12;

    /// <summary>
    /// The cleaners, in order. By default MeerGuard, PazMedian and Broadband; None leaves only your own flags.
    /// </summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public RfiMethod[]? Method { get; set; }

    /// <summary>Channels to flag, from 0 in the file's order.</summary>
    [Parameter]
    public int[]? Channel { get; set; }

    /// <summary>
    /// Pairs of edges in MHz, such as 790, 800, 850, 855. Every channel that a range touches is flagged.
    /// </summary>
    [Parameter]
    public double[]? FrequencyRange { get; set; }

    /// <summary>
    /// Your own test. It gets each live cell as $_, with Pulse, Channel, Frequency, Baseline, Noise and Intensity,
    /// and flags it by giving $true.
    /// </summary>
    [Parameter]
    public ScriptBlock? ScriptBlock { get; set; }

    /// <summary>
    /// Lets the cleaners judge and change on-pulse bins as the original programs do, which cuts bright pulses.
    /// </summary>
    [Parameter]
    public SwitchParameter IncludeOnPulse { get; set; }

    /// <summary>
    /// The number of pulses that are compared with each other. The default is 128; fewer are used if so many would
    /// take over 128 MB.
    /// </summary>
    [Parameter]
    [ValidateRange(1, 65536)]
    public int? WindowLength { get; set; }

    /// <summary>
    /// MeerGuard: σ against the channel's other pulses. The default is 5; the paper's 7 MAD are 4.72.
    /// </summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? MeerGuardChannelThreshold { get; set; }

    /// <summary>MeerGuard: σ against the pulse's other channels. The default is 5.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? MeerGuardPulseThreshold { get; set; }

    /// <summary>
    /// MeerGuard: a pulse or channel goes whole once more than this fraction of it has gone. The default is 0.95.
    /// </summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double? BandwagonFraction { get; set; }

    /// <summary>Clfd: the fences, in interquartile ranges beyond the quartiles (clfd's q). The default is 2.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? ClfdThreshold { get; set; }

    /// <summary>Clfd: the features. By default Std, Ptp and LfAmp; the paper has Std and LfAmp.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public ClfdFeature[]? ClfdFeature { get; set; }

    /// <summary>ZapMinMax: σ from the running median. The default is 4.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? ZapMinMaxThreshold { get; set; }

    /// <summary>PazMedian: σ from the running median. The default is 4.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? PazMedianThreshold { get; set; }

    /// <summary>
    /// PazMedian and ZapMinMax: channels in the running median; an even number grows by one. The default is 21.
    /// </summary>
    [Parameter]
    [ValidateRange(3, 1023)]
    public int? MedianWindow { get; set; }

    /// <summary>PazMow: σ of a spike in the band average. The default is 4.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? PazMowThreshold { get; set; }

    /// <summary>RfiClean: σ of a line in a channel's spectrum. The default is 6.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? RfiCleanFourierThreshold { get; set; }

    /// <summary>
    /// RfiClean: σ at which samples are clipped, and bursts in the band average replaced. The default is 10.
    /// </summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? RfiCleanTimeThreshold { get; set; }

    /// <summary>RfiClean: σ of a channel's mean or variance among the others. The default is 4.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? RfiCleanChannelThreshold { get; set; }

    /// <summary>RfiClean: σ at which a sample is clipped among the other channels. The default is 5.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? RfiCleanSpectrumThreshold { get; set; }

    /// <summary>Broadband: the signal-to-noise ratio of a burst, summed over the band. The default is 7.</summary>
    [Parameter]
    [ValidateRange(LeastThreshold, MostThreshold)]
    public double? BroadbandThreshold { get; set; }

    /// <summary>PazMow: the seed of the noise that replaces a spike. The default is 0.</summary>
    [Parameter]
    public int? Seed { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => WarmUp.Ask(WarmUp.Stage.Cleaning);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        Func<RfiCell, bool>? script = ScriptBlock is null ? null : CellTest(ScriptBlock, InputObject.Label);
        RfiOptions options = Settings.Bind<RfiOptions>(this) with { Script = script };
        try
        {
            WriteObject(WithSteps(options.AddTo(InputObject)));
        }
        catch (PulseStatesException exception)
        {
            WriteError(ErrorRecords.From(exception, InputObject));
        }
    }

    private static Func<RfiCell, bool> CellTest(ScriptBlock script, string label) => cell =>
    {
        try
        {
            List<PSVariable> variables = [new("_", cell), new("ErrorActionPreference", ActionPreference.Stop)];
            return LanguagePrimitives.IsTrue(script.InvokeWithContext(null, variables, cell));
        }
        catch (RuntimeException exception) when (exception is not PipelineStoppedException)
        {
            string place = Invariant($"pulse {cell.Pulse}, channel {cell.Channel}");
            string trouble = $"the script block of Remove-Rfi failed on {place}. {exception.Message}";
            throw new PulseStatesException("ScriptFailed", trouble, label, exception);
        }
    };
}
