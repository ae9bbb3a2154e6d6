using PulseStates.Core.Portraits;
using PulseStates.Core.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Measures a conventional arrival time, by fitting the template to the mean pulse.</summary>
/// <remarks>
/// <para>Mjd is the site arrival time of the template's bin 0, by the conventions of PSRCHIVE's pat.
/// Split-PulseObservation gives one for each stretch of time or of the band.</para>
/// <para>FormalError comes from radiometer noise alone. Error is measured from the scatter of the rows, on blocks
/// as long as their correlation asks, and so includes jitter. With fewer than eight rows ErrorKind says that it is
/// only formal.</para>
/// <para>With -Wideband or -Polarization each sub-band is fitted to its own part of the template's portrait, which
/// New-PulseTemplate makes. Without them the band is averaged, and a warning says when that costs accuracy.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Remove-Rfi | Measure-PulseToa
/// </code>
/// Gives one arrival time for the observation.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -ProfileEvolution 0.6 -DispersionMeasureOffset 0.01 | Measure-PulseToa -Wideband
/// </code>
/// Gives an arrival time and a DM, at the frequency where their errors are uncorrelated.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -Polarization -DifferentialGain 0.1 -FeedAngle 30 | Measure-PulseToa -Polarization
/// </code>
/// Times uncalibrated data, by fitting the receiver's response along with the phase.
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "PulseToa")]
[OutputType(typeof(PulseToa))]
public sealed class MeasurePulseToaCommand : ObservationCmdlet
{
    /// <summary>
    /// Fits the DM, and an amplitude in each sub-band. A narrow piece from Split-PulseObservation -ChannelCount is
    /// timed against its own part of the portrait, at the stated DM.
    /// </summary>
    [Parameter]
    public SwitchParameter Wideband { get; set; }

    /// <summary>
    /// Fits the receiver's Jones matrix in each sub-band. The data and the template need four Stokes parameters.
    /// </summary>
    [Parameter]
    public SwitchParameter Polarization { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => WarmUp.Ask(WarmUp.Stage.Timing);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        var options = new FitOptions(Wideband, Polarization);
        Emit(InputObject, context => ConventionalTimer.Measure(InputObject, options, context));
    }
}
