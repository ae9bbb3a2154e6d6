namespace PulseStates.Core.Reduction;

/// <summary>Settles whether an observation's rows are rotations.</summary>
internal static class RowLayouts
{
    /// <summary>The observation with the layout that was asked for, or else that its history gives.</summary>
    public static PulseObservation Decide(PulseObservation observation, RowLayout asked, RunContext context)
    {
        context.Token.ThrowIfCancellationRequested();
        ObservationHeader header = observation.Header with { RowLayout = asked == RowLayout.Auto ? observation.RowLayout : asked };
        return observation with { Pulses = new SliceSource(observation.Pulses, header, 0, 0) };
    }
}
