using PulseStates.Core.Reduction;

namespace PulseStates.Core.Automation.Live;

/// <summary>The settings of Import-PulseArchive -Wait, with their defaults. Times are seconds.</summary>
internal sealed record FollowOptions
{
    private const int UsualPulses = 1024;
    private const int UsualSubintegrations = 32;

    /// <summary>Streamed rows lose a dispersion sweep at each join, so a segment is at least this many.</summary>
    private const int FewestSweeps = 50;

    public double IdleTimeout { get; init; } = 600;

    public double SettleTime { get; init; } = 1;

    public int? SegmentLength { get; init; }

    /// <summary>The rows that make a segment of such data.</summary>
    public int LengthOf(PulseObservation observation) =>
        SegmentLength ?? (observation.IsSinglePulse ? PulsesOf(observation.Header) : UsualSubintegrations);

    private static int PulsesOf(ObservationHeader header)
    {
        double sweepTurns = header.RowLayout == RowLayout.Aligned ? 0 : Sweep.Turns(header);
        return (int)Math.Max(UsualPulses, FewestSweeps * sweepTurns);
    }
}
