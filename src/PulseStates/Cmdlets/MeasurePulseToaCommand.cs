using PulseStates.Core.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Measures a conventional arrival time, by fitting the template to the mean pulse.</summary>
/// <remarks>
/// <para>Mjd is the site arrival time of the template's bin 0, by the conventions of PSRCHIVE's pat. Split-PulseObservation
/// gives one for each stretch of time or of the band.</para>
/// <para>FormalError comes from radiometer noise alone. Error is measured from the scatter of the rows, on blocks as long as
/// their correlation asks, and so includes jitter. With fewer than eight rows ErrorKind says that it is only formal.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Remove-Rfi | Measure-PulseToa
/// </code>
/// Gives one arrival time for the observation.
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "PulseToa")]
[OutputType(typeof(PulseToa))]
public sealed class MeasurePulseToaCommand : ObservationCmdlet
{
    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, context => ConventionalTimer.Measure(InputObject, context));
}
