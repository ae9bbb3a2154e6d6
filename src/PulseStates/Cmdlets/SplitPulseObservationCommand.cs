using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Cuts an observation into pieces of time, of frequency, or of both.</summary>
/// <remarks>
/// <para>Pieces come in order of time, and within a time in the file's order of channels. The last of each takes what
/// is left. They share the whole's template and windows, for which the first pulses are read now, and they keep the
/// flags and noise that the whole would have, so a piece of one channel can still be cleaned by its
/// neighbours.</para>
/// </remarks>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 2000 -ChannelCount 16 |
///     Split-PulseObservation -PulseCount 1000 -ChannelCount 8 | Measure-PulseToa
/// </code>
/// Gives four arrival times: two stretches in two halves of the band.
/// </example>
[Cmdlet(VerbsCommon.Split, "PulseObservation")]
[OutputType(typeof(PulseObservation))]
public sealed class SplitPulseObservationCommand : ObservationCmdlet
{
    /// <summary>The number of rows in each piece. By default, all.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? PulseCount { get; set; }

    /// <summary>The number of channels in each piece. By default, all.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? ChannelCount { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        string command = CommandLine();
        PulseObservation WithCommands(PulseObservation piece, int index) =>
            piece with { Commands = [.. piece.Commands, command, Invariant($"Select-Object -Index {index}")] };
        IEnumerable<PulseObservation> Split(RunContext context) =>
            ObservationSplitter.Split(InputObject, PulseCount, ChannelCount, context).Select(WithCommands);

        EmitEach(InputObject, Split);
    }
}
