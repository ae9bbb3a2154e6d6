namespace PulseStates.Core.Automation.Runs;

/// <summary>All that a run keeps of one observation. toas.tim and summary.csv are made from these alone.</summary>
/// <param name="Version">Of the module that timed it.</param>
/// <param name="Settings">The hash of the recipe's settings.</param>
/// <param name="Finished">UTC.</param>
/// <param name="Errors">None if it is done. An observation that failed in part has arrival times as well.</param>
internal sealed record ObservationRecord(string Version, string Settings, DateTime Finished, ObservationEntry Observation, ToaRow[] Toas, string[] Warnings, string[] Errors)
{
    public const string Format = "PulseStates observation record";
}

/// <summary>One result's figures, in the units of <see cref="ClusterToa"/>; null where a figure does not apply.</summary>
/// <param name="TimLine">Null if it cannot stand in a .tim file.</param>
internal sealed record ToaRow(
    decimal? Mjd,
    double Frequency,
    double Offset,
    double Error,
    ToaErrorKind ErrorKind,
    double FormalError,
    double? JitterError,
    double SignalToNoise,
    int PulseCount,
    double Duration,
    string? Algorithm,
    int? ClusterCount,
    double? UnclusteredFormalError,
    double? WeightedOffset,
    double? Shift,
    double? ConventionalOffset,
    double? ConventionalError,
    StateWeighting? Weighting,
    string? TimLine)
{
    public static ToaRow Of(PulseToa toa, string? timLine)
    {
        var cluster = toa as ClusterToa;
        return new ToaRow(
            toa.Mjd, toa.Frequency, toa.Offset, toa.Error, toa.ErrorKind, toa.FormalError, toa.JitterError, toa.SignalToNoise, toa.PulseCount, toa.Duration,
            cluster?.Algorithm, cluster?.ClusterCount, cluster?.UnclusteredFormalError, cluster?.WeightedOffset, cluster?.Shift,
            cluster?.ConventionalOffset, cluster?.ConventionalError, cluster?.Weighting, timLine);
    }
}
