using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Training.Data;

/// <summary>
/// A template's noise would be in every arrival time of a model, so a model keeps a template without it.
/// </summary>
internal static class TemplateNoise
{
    /// <summary>The part of the slope's power that may be noise before the template is touched.</summary>
    private const double Harmless = 0.01;

    public static PulseWindows Removed(PulseWindows windows)
    {
        double[] template = windows.Template;
        int bins = template.Length;

        // Differences of white noise have twice its variance, and its slope has π²/3 times.
        double Step(int bin) => Math.Abs(template[(bin + 1) % bins] - template[bin % bins]);
        double step = Robust.Median(Enumerable.Range(windows.OffPulse.Start, windows.OffPulse.Length).Select(Step));
        double variance = Math.Pow(Robust.SigmaPerMad * step, 2) / 2;
        double slopeNoise = bins * variance * Math.PI * Math.PI / 3;
        if (!(slopeNoise > Harmless * Math.Pow(Vectors.Length(Fourier.Derivative(template)), 2)))
        {
            return windows;
        }

        double mean = template.Average();
        double[] denoised = new ProfileDenoiser(bins).Denoise(template, variance);
        return windows with { Template = Array.ConvertAll(denoised, value => value + mean) };
    }
}
