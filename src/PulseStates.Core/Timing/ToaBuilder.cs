using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Rfi;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.Timing;

/// <summary>Turns a shift in bins into a site arrival time, by PSRCHIVE's conventions.</summary>
internal sealed record ToaBuilder(ObservationHeader Header, PulseWindows Windows, TimingFrame Frame)
{
    public double Period => Frame.Middle.Period > 0 ? Frame.Middle.Period : Header.Period ?? double.NaN;

    public double MicrosecondsPerBin => 1e6 * Period * Header.TurnFraction / Header.BinCount;

    public static void CheckPeriod(PulseObservation observation)
    {
        if (observation.Period is null)
        {
            throw Requirements.Period(observation, "to give times in µs");
        }
    }

    /// <summary>Cleaners judge a cell by its off-pulse samples. Where those hold signal, bright pulses look like interference.</summary>
    public static void CheckOffPulse(PulseObservation observation, PulseWindows windows, ProfileSum total, RunContext context)
    {
        // With this part of a cell's off-pulse variance, a pulse five times the mean doubles it.
        const double Leaking = 0.04;
        double variance = Rows.Variance(Array.ConvertAll(total.Mean(), value => (float)value), windows.OffPulse);
        double part = (variance / (total.Noise * total.Noise) - 2) / total.PulseCount / observation.ChannelCount;
        if (part > Leaking && observation.IsSinglePulse && observation.Steps.Cleaning.Any(step => step is not ChannelStep))
        {
            context.Warn(
                $"{observation.Label}: the mean profile is not flat in the off-pulse window, so Remove-Rfi may take bright pulses for interference and move the arrival time. Compare with a run without it.");
        }
    }

    /// <summary>How much later than the template's own bin 0 the dedispersed pulse is, in µs.</summary>
    public double Offset(double shift) => Circular.Nearest(shift + Windows.TemplateTurn - Windows.Turn, Header.BinCount) * MicrosecondsPerBin;

    public PulseToa Build(OffsetEstimate estimate, TemplateFit fit, ProfileSum total)
    {
        double offset = Offset(estimate.Shift), error = estimate.Error * MicrosecondsPerBin, formal = estimate.FormalError * MicrosecondsPerBin;
        double delay = Dispersion.Delay(Frame.DispersionMeasure, Frame.Frequency, Frame.Reference);
        double late = Circular.Nearest(1e-6 * offset - Frame.Middle.Phase * Period + delay, Period);
        bool measured = estimate.BlockLength > 0;
        return new PulseToa
        {
            Source = Header.Source,
            Mjd = Header is { Start: not null, EpochProblem: null } ? (Frame.Middle.Epoch + (late + Header.BackendDelay)).Mjd : null,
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
}
