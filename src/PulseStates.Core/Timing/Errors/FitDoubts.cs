using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing.Errors;

/// <summary>
/// Warns of a template fit whose arrival time could be wrong by more than its error, and names the likely cause.
/// </summary>
internal static class FitDoubts
{
    /// <summary>Below this signal-to-noise ratio a fit can settle on noise, and its error is no guide.</summary>
    private const double Reliable = 7;

    /// <summary>
    /// A fit that stands out less than this from the rest of the profile may have settled on interference.
    /// </summary>
    private const double Prominent = 5;

    /// <summary>Of the best match: what two like components give when their heights differ by a fifth.</summary>
    private const double Rivalling = 0.975;

    /// <summary>Of a turn.</summary>
    private const double LargestDrift = 1.0 / 32;

    /// <summary>
    /// A fit is poor if its residual is both this part of the pulse, and this many times the allowed power.
    /// </summary>
    private const double PoorFraction = 0.12;
    private const double PoorOverAllowed = 10;

    /// <summary>
    /// The template's fit to the mean profile, which is refused if there is none and doubted if it is weak.
    /// </summary>
    public static TemplateFit Fit(ProfileSum total, PulseWindows windows, string label, RunContext context)
    {
        TemplateFit fit = TemplateFit.Of(total.Mean(), windows.Template);
        if (!(fit.Scale > 0))
        {
            throw NoSignal(label);
        }

        if (Weakness(fit, total.Noise, windows.BinCount) is { } weakness)
        {
            context.Warn($"{label}: {weakness}");
        }

        return fit;
    }

    public static PulseStatesException NoSignal(string label) =>
        new("NoSignal", "has a mean profile that the template does not fit at any phase.", label);

    /// <summary>
    /// The checks that need the profile's parts in time. Returns <see cref="OffsetEstimate.RefitError"/>.
    /// </summary>
    public static double Refit(
        BlockProfiles blocks,
        ProfileSum total,
        TemplateFit fit,
        PulseWindows windows,
        PulseObservation observation,
        RunContext context)
    {
        bool isSeen = fit.SignalToNoise(total.Noise) >= Reliable;
        if (isSeen && PoorFit(Misfit.Of(blocks, total, fit, windows.Template), fit, observation) is { } poorFit)
        {
            context.Warn($"{observation.Label}: {poorFit}");
        }

        if (blocks.Count < OffsetEstimate.LeastBlocks)
        {
            return 0;
        }

        var bootstrap = new BlockBootstrap(blocks, windows.Template, fit.Shift);
        double move = bootstrap.LargestMove();
        if (isSeen && move > 3 * fit.PulseWidth)
        {
            string finding = Invariant($"leaving out one block of rows moves the fit by {move:0} bins");
            const string Cause = "a burst of interference or a giant pulse may have set the arrival time";
            context.Warn($"{observation.Label}: {finding}, so {Cause}. Error allows for that; try Remove-Rfi.");
        }

        // The answer without any one block stays within three errors.
        return Math.Max(bootstrap.ExcessError(), move > fit.PulseWidth ? move / 3 : 0);
    }

    private static string? Weakness(TemplateFit fit, double noise, int bins)
    {
        if (fit.SignalToNoise(noise) < Reliable)
        {
            return Invariant($"the mean profile has an S/N of only {fit.SignalToNoise(noise):0.#}, ")
                + "so the arrival time may be that of a noise peak.";
        }

        if (fit.Prominence < Prominent)
        {
            string height = Invariant($"{fit.Prominence:0.#} σ above the rest of the mean profile");
            const string Doubt = "the arrival time may be that of interference";
            return $"the template's match stands only {height}, so {Doubt}. Check the template, and try Remove-Rfi.";
        }

        if (fit.Rival() is { Match: > Rivalling } rival)
        {
            string finding = Invariant($"the template fits nearly as well {rival.Distance / bins:0.##} of a turn away");
            const string Remedy = "Check that the period is not a multiple of the true one.";
            return $"{finding}, so the arrival time may be off by that much. {Remedy}";
        }

        if (Math.Abs(fit.Shift) > Math.Max(2, LargestDrift * bins))
        {
            string finding = Invariant($"the pulse lies {fit.Shift:0} bins from where it was first seen");
            const string Causes = "Either it drifts, as with a wrong period, or the first rows hold interference.";
            return $"{finding}, so the windows miss it. {Causes}";
        }

        return null;
    }

    private static string? PoorFit(Misfit misfit, TemplateFit fit, PulseObservation observation)
    {
        if (!(misfit.Fraction > PoorFraction && misfit.OverAllowed > PoorOverAllowed))
        {
            return null;
        }

        const string Finding = "the template fits far worse than noise and jitter allow";
        const string Doubt = "the arrival time may be off by more than its error";
        string missed = Invariant($"it misses {100 * misfit.Fraction:0} % of the profile");
        return $"{Finding}: {missed}, so {Doubt}. {LikelyCause(misfit, fit, observation)}";
    }

    private static string LikelyCause(Misfit misfit, TemplateFit fit, PulseObservation observation)
    {
        if (Math.Abs(misfit.Drift) > fit.PulseWidth)
        {
            double drift = 2 * misfit.Drift;
            return Invariant($"The pulse drifts by {drift:0.#} bins through the observation: check the period.");
        }

        if (misfit.Broadening < 0.5)
        {
            const string Remedy = "check that the template is for this pulsar and band, and look for interference";
            return $"The pulse has another shape: {Remedy}.";
        }

        return observation.ChannelCount > 1
            ? "The pulse is smeared but does not drift: check the DM."
            : "The pulse is wider than the template: it may have been dedispersed with a wrong DM, or be scattered.";
    }
}
