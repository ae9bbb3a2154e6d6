using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>Gives a template the bin count of the data.</summary>
internal static class TemplateResampler
{
    /// <summary>
    /// The leading edge of bin 0 stays put, as in PSRCHIVE, so the centre of bin 0 moves by half the change in bin
    /// width.
    /// </summary>
    public static double[] To(double[] template, int binCount)
    {
        if (template.Length == binCount)
        {
            return template;
        }

        double radiansPerHarmonic = Math.PI * (1.0 / binCount - 1.0 / template.Length);
        double scale = (double)binCount / template.Length;
        int belowNyquist = (Math.Min(binCount, template.Length) + 1) / 2;
        Complex[] harmonics = Fourier.Forward(template)[..belowNyquist];
        for (int k = 0; k < harmonics.Length; k++)
        {
            harmonics[k] *= Complex.FromPolarCoordinates(scale, k * radiansPerHarmonic);
        }

        return Fourier.Inverse(harmonics, binCount);
    }
}
