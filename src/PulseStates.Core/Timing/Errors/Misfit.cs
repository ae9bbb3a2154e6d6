using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing.Errors;

/// <summary>How far a mean profile is from the fitted template, beside what noise and jitter allow.</summary>
/// <param name="Fraction">The rms of the unexplained residual, over that of the fitted template.</param>
/// <param name="OverAllowed">The residual's power, over what noise and jitter would give.</param>
/// <param name="Broadening">The part of the residual's power that a wider pulse explains.</param>
/// <param name="Drift">Bins by which the second half of the observation is later than the first.</param>
internal sealed record Misfit(double Fraction, double OverAllowed, double Broadening, double Drift)
{
    private const int MostParts = 16;

    /// <summary>Smoothing widths that are tried, in pulse widths.</summary>
    private static readonly double[] Smearings = [0.5, 1, 2, 4, 8, 16];

    public static Misfit Of(BlockProfiles blocks, ProfileSum total, TemplateFit fit, double[] template)
    {
        // Detail much finer than the pulse is noise, and would hide the rest.
        double sigma = fit.PulseWidth / 2;
        double[] mean = Smooth(total.Mean(), sigma);
        double[] model = Smooth(Fourier.Delay(template, fit.Shift), sigma);
        double power = Unexplained(mean, model);

        double noise = mean.Length * total.Noise * total.Noise * Math.Min(1, GaussianSmoothing.WhiteGain(sigma));
        double jitter = ScatterOfParts(blocks, mean, sigma) / (total.Weight * total.Weight);
        double allowed = Math.Max(noise, jitter);
        double signal = Power(mean) - power;
        double fraction = Math.Sqrt(Math.Max(0, power - allowed) / signal);

        double smeared = Smearings.Min(widths => Unexplained(mean, Smooth(model, widths * fit.PulseWidth)));
        return new Misfit(fraction, power / allowed, 1 - smeared / power, DriftOf(blocks));
    }

    /// <summary>Without its mean, which is the baseline's business.</summary>
    private static double[] Smooth(double[] profile, double sigma) =>
        Vectors.Centred(GaussianSmoothing.Of(profile, sigma));

    private static double Power(double[] profile) => Vectors.Dot(profile, profile);

    private static double[] Residual(double[] profile, double[] shape) =>
        Vectors.Plus(profile, shape, -Vectors.Dot(profile, shape) / Power(shape));

    private static double Unexplained(double[] profile, double[] shape) => Power(Residual(profile, shape));

    /// <summary>
    /// The variance of the parts' sum, from differences of neighbors, so that a steady drift does not count.
    /// </summary>
    private static double ScatterOfParts(BlockProfiles blocks, double[] mean, double sigma)
    {
        int parts = Math.Min(MostParts, blocks.Count);
        double[] ResidualOf(int part) => Residual(Smooth(blocks.Part(part, parts), sigma), mean);
        double[][] residuals = [.. Enumerable.Range(0, parts).Select(ResidualOf)];
        double steps = 0;
        for (int part = 1; part < parts; part++)
        {
            steps += Power(Vectors.Plus(residuals[part], residuals[part - 1], -1));
        }

        return parts > 1 ? steps / 2 * parts / (parts - 1) : 0;
    }

    private static double DriftOf(BlockProfiles blocks) =>
        blocks.Count < 2 ? 0 : TemplateFit.Of(blocks.Part(1, 2), blocks.Part(0, 2)).Shift;
}
