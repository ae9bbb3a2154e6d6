namespace PulseStates.Core.Automation.Live;

/// <summary>The settings of Import-PulseArchive -Wait, with their defaults. Times are seconds.</summary>
internal sealed record FollowOptions
{
    public double IdleTimeout { get; init; } = 600;

    public double SettleTime { get; init; } = 1;

    public int? SegmentLength { get; init; }

    /// <summary>The rows that make a segment of such data.</summary>
    public int LengthOf(PulseObservation observation) => SegmentLength ?? (observation.IsSinglePulse ? 1024 : 32);
}
