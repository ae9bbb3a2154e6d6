namespace PulseStates.Core.Plotting.Pictures;

/// <summary>What tells the results of one stretch of data from those of another.</summary>
/// <param name="UndatedOffset">In µs. It alone tells apart the pieces of an observation that has no date.</param>
internal readonly record struct TimedData(
    string Source, string Name, decimal? Start, double Band, int RowCount, double UndatedOffset)
{
    public static TimedData Of(PulseToa toa)
    {
        ObservationHeader header = toa.Header;
        decimal? start = header.Start?.Mjd ?? toa.Mjd;
        double undatedOffset = start is null ? ConventionalOffset(toa) : 0;
        return new TimedData(toa.Source, toa.Name, start, header.Frequencies.Sum(), header.PulseCount, undatedOffset);
    }

    /// <summary>
    /// The same, but alike for all treatments of an observation, whether it has a date or not.
    /// </summary>
    public static TimedData OfAnyTreatment(PulseToa toa) => Of(toa) with { UndatedOffset = 0 };

    public static double ConventionalOffset(PulseToa toa) =>
        toa is ClusterToa { Weighting: not null } both ? both.ConventionalOffset : toa.Offset;

    public static double ConventionalError(PulseToa toa) =>
        toa is ClusterToa { Weighting: not null } both ? both.ConventionalError : toa.Error;
}
