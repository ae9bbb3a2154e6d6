using PulseStates.Core.Simulation;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Simulates single pulses with a known truth: one observation, or a campaign of days.</summary>
/// <remarks>
/// <para>Pulses are made as they are read, so an observation of any length takes no memory, and the same seed always
/// gives the same one. They vary as Emission says, scintillate, are dispersed, and may carry interference.</para>
/// <para>The template is the exact mean pulse at the centre frequency, which peaks at 1. With ProfileEvolution or
/// Polarization it also holds the exact portrait, as a perfect receiver would see it.</para>
/// <para>Each observation's Truth holds its true Offset and dispersion measure. The true arrival times at the centre
/// frequency are StartMjd plus that offset plus whole periods, at the GBT.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -Shift 25 -Seed 3 | Measure-PulseToa
/// </code>
/// Recovers a shift of 25 µs, within the error.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -Emission Drifting -PulseCount 200 -ChannelCount 1 -SignalToNoise 10 | Get-PulseFeature
/// </code>
/// Measures the pulses of a bright pulsar whose sub-pulses drift.
/// </example>
/// <example>
/// <code>
/// $days = New-PulseSimulation -DayCount 3 -PulseCount 300 -ChannelCount 8 -ShiftRms 30 -RowLayout Streamed
/// $days | Measure-PulseToa
/// </code>
/// Times three days, each with its own pulses, scintles and shift, in rows cut as dspsr cuts them.
/// </example>
[Cmdlet(VerbsCommon.New, "PulseSimulation")]
[OutputType(typeof(PulseObservation))]
public sealed class NewPulseSimulationCommand : PulseCmdlet
{
    private static readonly SimulationOptions Defaults = new();

    /// <summary>The number of pulses. The default is 4,096.</summary>
    [Parameter(Position = 0)]
    [ValidateRange(1, int.MaxValue / 2)]
    public int PulseCount { get; set; } = Defaults.PulseCount;

    /// <summary>The number of frequency channels. The default is 32.</summary>
    [Parameter]
    [ValidateRange(1, 8192)]
    public int ChannelCount { get; set; } = Defaults.ChannelCount;

    /// <summary>The number of phase bins. The default is 512.</summary>
    [Parameter]
    [ValidateRange(32, 8192)]
    public int BinCount { get; set; } = Defaults.BinCount;

    /// <summary>The centre of the band in MHz. The default is 820.</summary>
    [Parameter]
    [ValidateRange(1.0, 1e6)]
    public double Frequency { get; set; } = Defaults.Frequency;

    /// <summary>The width of the band in MHz. The default is 200.</summary>
    [Parameter]
    [ValidateRange(1e-3, 1e6)]
    public double Bandwidth { get; set; } = Defaults.Bandwidth;

    /// <summary>
    /// The peak of the mean pulse over the noise of one band-averaged pulse. The default is 5. The paper's 820-MHz
    /// pulses are like 2.7: it averages each pulse's own peak, which jitter and noise raise.
    /// </summary>
    [Parameter]
    [ValidateRange(1e-6, 1e9)]
    public double SignalToNoise { get; set; } = Defaults.SignalToNoise;

    /// <summary>
    /// Another seed gives other pulses, noise, scintillation and interference from the same pulsar. The default is 1.
    /// </summary>
    [Parameter]
    public int Seed { get; set; } = Defaults.Seed;

    /// <summary>How the pulses vary. The default is Jitter.</summary>
    [Parameter]
    public SimulatedEmission Emission { get; set; } = Defaults.Emission;

    /// <summary>
    /// A factor on how far sub-pulses wander, and on how much earlier the bright ones come. The default is 1.
    /// </summary>
    [Parameter]
    [ValidateRange(0.0, 10.0)]
    public double Jitter { get; set; } = Defaults.Jitter;

    /// <summary>The period in seconds. The default is 0.016.</summary>
    [Parameter]
    [ValidateRange(1e-4, 1e3)]
    public double Period { get; set; } = Defaults.Period;

    /// <summary>The dispersion measure in pc/cm³. The default is 9.</summary>
    [Parameter]
    [ValidateRange(0.0, 1e4)]
    public double DispersionMeasure { get; set; } = Defaults.DispersionMeasure;

    /// <summary>How much later than the template the pulses come, in µs. The default is 0.</summary>
    [Parameter]
    public double Shift { get; set; } = Defaults.Shift;

    /// <summary>
    /// The rms of the gain in a narrow channel, from 0 for no scintillation to 1 for the strongest. The default is
    /// 0.5.
    /// </summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double ScintillationIndex { get; set; } = Defaults.ScintillationIndex;

    /// <summary>
    /// About what fraction of the cells hold interference: noisy channels, hum and undispersed bursts. The default is
    /// 0.
    /// </summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double RfiFraction { get; set; } = Defaults.RfiFraction;

    /// <summary>The epoch of the first pulse. The default is 60000.5.</summary>
    [Parameter]
    [ValidateRange(10000.0, 99999.0)]
    public decimal StartMjd { get; set; } = Defaults.StartMjd;

    /// <summary>The pulsar's name. The default is Simulated.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Source { get; set; } = Defaults.Source;

    /// <summary>
    /// Aligned, the default, puts one rotation in all the channels of a row. Streamed cuts them at one instant, as
    /// dspsr does without -K, so that the low channels hold earlier rotations.
    /// </summary>
    [Parameter]
    [ValidateSet(nameof(RowLayout.Aligned), nameof(RowLayout.Streamed))]
    public RowLayout RowLayout { get; set; } = Defaults.RowLayout;

    /// <summary>
    /// How the profile changes across the band: the spectral index is this much lower after the main peak, and this
    /// much higher before it. PSR J2145-0750 has about 0.6. The default is 0.
    /// </summary>
    [Parameter]
    [ValidateRange(-5.0, 5.0)]
    public double ProfileEvolution { get; set; } = Defaults.ProfileEvolution;

    /// <summary>The true dispersion measure less the stated one, in pc/cm³. The default is 0.</summary>
    [Parameter]
    [ValidateRange(-1e4, 1e4)]
    public double DispersionMeasureOffset { get; set; } = Defaults.DispersionMeasureOffset;

    /// <summary>
    /// Makes all four Stokes parameters. Each sub-pulse shines in one of two orthogonal modes, at the position angle
    /// of the phase that it wanders to. The mean pulse is 67 % polarized.
    /// </summary>
    [Parameter]
    public SwitchParameter Polarization { get; set; }

    /// <summary>The rotation measure in rad/m², which is stated and not taken out. The default is 0.</summary>
    [Parameter]
    [ValidateRange(-1e6, 1e6)]
    public double RotationMeasure { get; set; } = Defaults.RotationMeasure;

    /// <summary>
    /// How far the receiver turns the position angle, in degrees; it is not stated. The default is 0.
    /// </summary>
    [Parameter]
    [ValidateRange(-360.0, 360.0)]
    public double FeedAngle { get; set; } = Defaults.FeedAngle;

    /// <summary>
    /// Half the logarithm of the ratio of the two linear feeds' powers: about this fraction of Q leaks into total
    /// intensity. The default is 0.
    /// </summary>
    [Parameter]
    [ValidateRange(-1.0, 1.0)]
    public double DifferentialGain { get; set; } = Defaults.DifferentialGain;

    /// <summary>The phase between the two feeds in degrees, which mixes U and V. The default is 0.</summary>
    [Parameter]
    [ValidateRange(-360.0, 360.0)]
    public double DifferentialPhase { get; set; } = Defaults.DifferentialPhase;

    /// <summary>
    /// The number of observations, a day apart, each with its own pulses, noise, scintles and interference. The
    /// default is 1.
    /// </summary>
    [Parameter]
    [ValidateRange(1, 10000)]
    public int DayCount { get; set; } = Defaults.DayCount;

    /// <summary>How much each day's shift differs from Shift, as an rms in µs. The default is 0.</summary>
    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double ShiftRms { get; set; } = Defaults.ShiftRms;

    /// <summary>How much each day's true dispersion measure varies, as an rms in pc/cm³. The default is 0.</summary>
    [Parameter]
    [ValidateRange(0.0, 1e3)]
    public double DispersionMeasureRms { get; set; } = Defaults.DispersionMeasureRms;

    /// <summary>How much each day's FeedAngle varies, as an rms in degrees. The default is 0.</summary>
    [Parameter]
    [ValidateRange(0.0, 360.0)]
    public double FeedAngleRms { get; set; } = Defaults.FeedAngleRms;

    /// <summary>How much each day's DifferentialGain varies, as an rms. The default is 0.</summary>
    [Parameter]
    [ValidateRange(0.0, 0.5)]
    public double DifferentialGainRms { get; set; } = Defaults.DifferentialGainRms;

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        SimulationOptions options = Settings.Bind<SimulationOptions>(this);
        string command = CommandLine();

        PulseObservation WithCommands(PulseObservation observation, int day) => observation with
        {
            Commands = DayCount == 1 ? [command] : [command, Invariant($"Select-Object -Index {day}")],
        };

        EmitEach(null, _ => Simulator.Days(options).Select(WithCommands));
    }
}
