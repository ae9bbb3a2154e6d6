using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Errors;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Core.Timing;

/// <summary>Turns a shift in bins into a site arrival time, by PSRCHIVE's conventions.</summary>
internal sealed record ToaBuilder(ObservationHeader Header, PulseWindows Windows, TimingFrame Frame)
{
    /// <summary>The DM in pc/cm³ that the pass took out beyond the header's.</summary>
    public double AddedDispersion { get; init; }

    public double Period => Frame.Middle.Period > 0 ? Frame.Middle.Period : Header.Period ?? double.NaN;

    public double MicrosecondsPerBin => 1e6 * Period * Header.TurnFraction / Header.BinCount;

    public static void CheckPeriod(PulseObservation observation)
    {
        if (observation.Period is null)
        {
            throw Requirements.Period(observation, "to give times in µs");
        }
    }

    /// <summary>How much later than the template's own bin 0 the dedispersed pulse is, in µs.</summary>
    public double Offset(double shift) =>
        Circular.Nearest(shift + Windows.TemplateTurn - Windows.Turn, Header.BinCount) * MicrosecondsPerBin;

    /// <summary>The arrival time of a fit in sub-bands, at the estimate's frequency and with its DM.</summary>
    /// <param name="match">The template's fit to <paramref name="total"/>, the sum of the collapsed rows.</param>
    public PulseToa Build(PortraitFit fit, PortraitEstimate estimate, TemplateFit match, ProfileSum total)
    {
        // Channels that came dedispersed have lost the stated DM's delay too, and the arrival time gets it back.
        double stated = Header.DispersionMeasure ?? 0;
        double frequency = estimate.Frequency > 0 ? estimate.Frequency : Frame.Frequency;
        TimingFrame frame = Frame with { MeanFrequency = frequency, DispersionMeasure = stated };

        double addedDelay = 1e6 * Dispersion.Delay(AddedDispersion, frame.Frequency, frame.Reference);
        OffsetEstimate shift = estimate.Shift with { Shift = estimate.Shift.Shift + addedDelay / MicrosecondsPerBin };
        double? measureAtSite = stated + AddedDispersion + estimate.Dispersion?.Shift;
        return (this with { Frame = frame }).Build(shift, match, total) with
        {
            DispersionMeasure = measureAtSite / EarthMotion.DispersionFactor(Header),
            DispersionMeasureError = estimate.Dispersion?.Error,
            SignalToNoise = fit.SignalToNoise,
            GoodnessOfFit = fit.GoodnessOfFit,
        };
    }

    /// <summary>The arrival time at the frame's frequency.</summary>
    public PulseToa Build(OffsetEstimate estimate, TemplateFit fit, ProfileSum total)
    {
        double offset = Offset(estimate.Shift);
        double error = estimate.Error * MicrosecondsPerBin;
        double formal = estimate.FormalError * MicrosecondsPerBin;
        bool measured = estimate.BlockLength > 0;
        return new PulseToa
        {
            Source = Header.Source,
            Mjd = Header is { Start: not null, EpochProblem: null } ? Arrival(offset).Mjd : null,
            Frequency = Frame.Frequency,
            Offset = offset,
            Error = estimate.TotalError(fit, total.Noise) * MicrosecondsPerBin,
            ErrorKind = measured ? ToaErrorKind.Measured : ToaErrorKind.Formal,
            FormalError = formal,
            JitterError = measured ? Math.Sqrt(Math.Max(0, error * error - formal * formal)) : null,
            FlaggedFraction = Frame.FlaggedFraction,
            BlockLength = estimate.BlockLength,
            SignalToNoise = fit.SignalToNoise(total.Noise),
            GoodnessOfFit = fit.ResidualVariance / (total.Noise * total.Noise),
            PulseCount = total.PulseCount,
            Duration = Frame.Duration,
            Period = Period,
            Bandwidth = Header.Bandwidth,
            Telescope = Header.Telescope,
            Header = Header,
            Profile = total.ToProfile(Windows, Period),
            Windows = Windows,
        };
    }

    /// <summary>That of the rotation nearest to the middle row's epoch, for an offset in µs.</summary>
    private Epoch Arrival(double offset)
    {
        double delay = Dispersion.Delay(Frame.DispersionMeasure, Frame.Frequency, Frame.Reference);
        double late = Circular.Nearest(1e-6 * offset - Frame.Middle.Phase * Period + delay, Period);
        return (Frame.Middle.Epoch + (late + Header.BackendDelay)).OutsideLeapSecond(Period);
    }
}
