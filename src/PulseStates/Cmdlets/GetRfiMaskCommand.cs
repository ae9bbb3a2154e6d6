using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Shows which pulses and channels are left out, and by which cleaner.</summary>
/// <remarks>
/// <para>The mask is the one that every later command applies. It includes cells that the file flags and cells that
/// are dead or not finite. Samples that PazMow and RfiClean rewrite keep their weight, and so are not in it.</para>
/// </remarks>
/// <example>
/// <code>
/// $mask = New-PulseSimulation -PulseCount 512 -RfiFraction 0.05 | Remove-Rfi | Get-RfiMask
/// $mask.Cleaners
/// $mask.IsFlagged(0, 3)
/// </code>
/// Lists what each cleaner flagged, and asks about channel 3 of the first pulse.
/// </example>
[Cmdlet(VerbsCommon.Get, "RfiMask")]
[OutputType(typeof(RfiMask))]
public sealed class GetRfiMaskCommand : ObservationCmdlet
{
    /// <inheritdoc/>
    protected override void ProcessRecord() => Emit(InputObject, context => Reducer.Mask(InputObject, context));
}
