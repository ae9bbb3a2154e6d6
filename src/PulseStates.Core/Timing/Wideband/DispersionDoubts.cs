using PulseStates.Core.Portraits;

namespace PulseStates.Core.Timing.Wideband;

/// <summary>Says when a band gives no DM, or none of use.</summary>
internal static class DispersionDoubts
{
    /// <summary>
    /// Bandwidth over frequency. Below it the delay to infinite frequency is 50 times less sure than the pulse's
    /// phase.
    /// </summary>
    private const double NarrowBand = 0.035;

    /// <summary>
    /// In pc/cm³: about what a DM wanders by in a year, so that a smaller error is of use in any band.
    /// </summary>
    private const double UsefulError = 1e-3;

    /// <summary>
    /// Of the pulse's width: the most that a useful DM leaves unknown of the delay to infinite frequency.
    /// </summary>
    private const double UsefulDelay = 1.0 / 3;

    /// <summary>
    /// Whether it is a piece of a band too narrow to hold more than one sub-band: it is timed at the stated DM.
    /// </summary>
    public static bool IsOneSubband(PulseObservation observation) => observation.Piece is { } piece
        && observation.ChannelCount < piece.Whole.ChannelCount
        && (observation.ChannelCount == 1 || IsNarrow(observation.Header));

    /// <summary>What is wrong with the DM of a wideband fit, as the rest of a warning; null if nothing is.</summary>
    public static string? Of(ObservationHeader header, PortraitFit fit, PortraitEstimate estimate)
    {
        if (estimate.Dispersion is not { } dispersion)
        {
            return $"{WhyHeld(header, fit)}, so no DM was fitted, and the arrival time is for the stated one.";
        }

        double infiniteFrequency = fit.Subbands.SweepAt(double.PositiveInfinity);
        double unknownDelay = dispersion.Error * (fit.Subbands.SweepAt(estimate.Frequency) - infiniteFrequency);
        bool isNarrow = IsNarrow(header) && dispersion.Error > UsefulError;
        if (isNarrow || unknownDelay > UsefulDelay * fit.Templates.Width)
        {
            string fault = isNarrow ? "narrow" : "narrow or faint";
            return Invariant($"the band is too {fault} to give a useful DM: its error is {dispersion.Error:G3} ")
                + "pc/cm³. The arrival time does not depend on it.";
        }

        return header.DispersionMeasure is null
            ? "states no DM, so DispersionMeasure is only what is left in its channels. "
                + "Pass -DispersionMeasure to Import-PulseArchive."
            : null;
    }

    private static bool IsNarrow(ObservationHeader header)
    {
        double width = Math.Max(header.Bandwidth, header.Frequencies.Max() - header.Frequencies.Min());
        return width < NarrowBand * header.CentreFrequency;
    }

    private static string WhyHeld(ObservationHeader header, PortraitFit fit) => fit switch
    {
        _ when header.ChannelCount == 1 => "has one channel",
        { Subbands.Centre: 0 } => "has no channel frequencies",
        { Data.Live.Length: 1 } => "has data in only one sub-band",
        _ => "the pulse is too faint, or shows in too narrow a part of the band",
    };
}
