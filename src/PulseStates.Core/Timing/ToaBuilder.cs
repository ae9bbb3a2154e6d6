using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Rfi;

namespace PulseStates.Core.Timing;

/// <summary>Turns a shift in bins into a site arrival time, by PSRCHIVE's conventions.</summary>
internal sealed record ToaBuilder(ObservationHeader Header, PulseWindows Windows, TimingFrame Frame)
{
    /// <summary>Below this signal-to-noise ratio a fit can settle on noise, and its error is no guide.</summary>
    private const double Reliable = 7;

    /// <summary>A fit that stands out less than this from the rest of the profile may have settled on interference.</summary>
    private const double Prominent = 5;

    /// <summary>Of the best match: what two like components give when their heights differ by a fifth, as they may between epochs.</summary>
    private const double Rivalling = 0.975;

    /// <summary>Of a turn.</summary>
    private const double LargestDrift = 1.0 / 32;

    public double Period => Frame.Middle.Period > 0 ? Frame.Middle.Period : Header.Period ?? double.NaN;

    public double MicrosecondsPerBin => 1e6 * Period * Header.TurnFraction / Header.BinCount;

    public static void CheckPeriod(PulseObservation observation)
    {
        if (observation.Period is null)
        {
            throw Requirements.Period(observation, "to give times in µs");
        }
    }

    /// <summary>The template's fit to the mean profile, which is refused if there is none and doubted if it is weak.</summary>
    public static TemplateFit Fit(ProfileSum total, PulseWindows windows, string label, RunContext context)
    {
        TemplateFit fit = TemplateFit.Of(total.Mean(), windows.Template);
        if (!(fit.Scale > 0))
        {
            throw new PulseStatesException("NoSignal", "has a mean profile that the template does not fit at any phase.", label);
        }

        if (fit.SignalToNoise(total.Noise) is < Reliable and var strength)
        {
            context.Warn(Invariant($"{label}: the mean profile has an S/N of only {strength:0.#}, so the arrival time may be that of a noise peak."));
        }
        else if (fit.Prominence < Prominent)
        {
            context.Warn(Invariant(
                $"{label}: the template's match stands only {fit.Prominence:0.#} σ above the rest of the mean profile, so the arrival time may be that of interference. Check the template, and try Remove-Rfi."));
        }
        else if (fit.Rival() is { Match: > Rivalling } rival)
        {
            context.Warn(Invariant(
                $"{label}: the template fits nearly as well {rival.Distance / windows.BinCount:0.##} of a turn away, so the arrival time may be off by that much. Check that the period is not a multiple of the true one."));
        }
        else if (Math.Abs(fit.Shift) > Math.Max(2, LargestDrift * windows.BinCount))
        {
            context.Warn(Invariant($"{label}: the pulse lies {fit.Shift:0} bins from where it was first seen, so the windows miss it. Check the period and the DM."));
        }

        return fit;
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
            Error = double.Hypot(error, fit.Ambiguity(total.Noise) * MicrosecondsPerBin),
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
