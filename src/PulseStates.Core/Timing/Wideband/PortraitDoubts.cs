using PulseStates.Core.Portraits;

namespace PulseStates.Core.Timing.Wideband;

/// <summary>Warns of a template that does not suit a fit in sub-bands.</summary>
internal static class PortraitDoubts
{
    /// <summary>Of the data's bandwidth: how far they may reach beyond the portrait.</summary>
    private const double Overhang = 0.1;

    /// <summary>Of the polarized power: the part that a sound fit may leave beyond the noise.</summary>
    private const double PoorPolarization = 0.1;

    public static void Check(PulseObservation observation, PortraitFit fit, RunContext context)
    {
        string?[] doubts = observation.GivenTemplate is { } template
            ? [Coverage(template, observation.Header, fit), Noise(template, fit), Polarization(fit)]
            : [];
        foreach (string doubt in doubts.OfType<string>())
        {
            context.Warn($"{observation.Label}: {doubt}");
        }
    }

    private static string? Coverage(TemplateSource template, ObservationHeader header, PortraitFit fit)
    {
        if (template.Portrait is not { ChannelCount: > 1 } portrait)
        {
            return fit.FitsDispersion
                ? $"its template, {template.Name}, has one channel, so any change of the profile across the band "
                    + "passes for DM. Make a portrait with New-PulseTemplate."
                : null;
        }

        var sampler = new PortraitSampler(portrait);
        double[] frequencies = Array.ConvertAll(fit.Data.Live, subband => fit.Subbands[subband].Frequency);
        double beyond = Math.Max(sampler.Low - frequencies.Min(), frequencies.Max() - sampler.High);
        return fit.Subbands.Centre > 0 && beyond > Overhang * header.Bandwidth
            ? Invariant($"has data from {frequencies.Min():0} to {frequencies.Max():0} MHz, and the portrait of ")
                + Invariant($"{template.Name} covers {sampler.Low:0} to {sampler.High:0}. ")
                + "Its nearest profile stands for the rest, which may bias the fit."
            : null;
    }

    private static string? Noise(TemplateSource template, PortraitFit fit)
    {
        double noise = fit.Data.Live.Sum(subband => fit.CalibratedWeight(subband) * fit.Templates.Noise[subband].Share);
        double total = fit.Data.Live.Sum(fit.CalibratedWeight);
        return noise > PortraitNoise.Noisy * total
            ? $"the channels of its template, {template.Name}, are noisy. Each was smoothed, but what noise is left "
                + "adds scatter that the error does not count. Make a better template with New-PulseTemplate."
            : null;
    }

    private static string? Polarization(PortraitFit fit)
    {
        double misfit = 0, model = 0, values = 0;
        foreach (int subband in fit.Lit)
        {
            for (int stokes = 1; stokes < fit.Data.StokesCount; stokes++)
            {
                Harmonics fitted = fit.Model(subband, stokes);
                model += fitted.Power / fit.Variances[subband];
                misfit += fitted.Add(fit.Data.Profiles[subband][stokes], -1).Power / fit.Variances[subband];
                values += 2 * fitted.Count;
            }
        }

        // The noise of Q, U and V is taken from I, and may be a little more.
        double allowed = 1.2 * values + 5 * Math.Sqrt(2 * values);
        return misfit - allowed > PoorPolarization * model + 0.01 * Math.Pow(fit.SignalToNoise, 2)
            ? "no receiver could turn the template's polarization into the data's, so the arrival time may be biased. "
                + "Check the rotation measure, and that the parallactic angle does not turn far during the observation."
            : null;
    }
}
