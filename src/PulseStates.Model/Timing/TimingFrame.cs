namespace PulseStates;

/// <summary>What turns a shift of the dedispersed profile into a site arrival time.</summary>
/// <param name="Middle">Row RowCount/2, which the arrival time refers to.</param>
/// <param name="Duration">Seconds of data that are not wholly flagged.</param>
/// <param name="Weight">The sum of the live cells' weights.</param>
/// <param name="MeanFrequency">
/// In MHz, by those weights; the reference frequency of dedispersed data; 0 if unknown.
/// </param>
/// <param name="DispersionMeasure">That which was taken out, to align the cells to the Reference frequency.</param>
internal sealed record TimingFrame(
    RowTiming First,
    RowTiming Middle,
    RowTiming Last,
    int RowCount,
    double Duration,
    double Weight,
    double MeanFrequency,
    double DispersionMeasure,
    double Reference)
{
    /// <summary>The part of the cells that was left out, for any reason.</summary>
    public double FlaggedFraction { get; init; }

    /// <summary>The frequency of the arrival time: never finer than a .tim line holds.</summary>
    public double Frequency => Math.Round(MeanFrequency, 6);
}
