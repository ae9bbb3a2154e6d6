using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Averages an observation over time and frequency into its mean pulse.</summary>
/// <remarks>
/// <para>Channels are dedispersed and averaged with the weights of the file; a plainly noisy cell counts by 1/σ². The
/// baseline is removed, and the profile is turned so that the main peak is at the middle bin. After
/// Invoke-ScintillationNormalization it is the mean of the normalized pulses.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar | Remove-Rfi | Get-PulseProfile
/// </code>
/// Shows the mean pulse of the cleaned data.
/// </example>
[Cmdlet(VerbsCommon.Get, "PulseProfile")]
[OutputType(typeof(PulseProfile))]
public sealed class GetPulseProfileCommand : ObservationCmdlet
{
    /// <summary>
    /// Gives StokesQ, StokesU and StokesV too, with the Faraday rotation of the file's rotation measure taken out.
    /// They are not calibrated, and all four are then plain means, not normalized.
    /// </summary>
    [Parameter]
    public SwitchParameter Polarization { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, Average);

    private PulseProfile Average(RunContext context) =>
        Polarization ? Reducer.PolarizedProfile(InputObject, context) : Reducer.Profile(InputObject, context);
}
