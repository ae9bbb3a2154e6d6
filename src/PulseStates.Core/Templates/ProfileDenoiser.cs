using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Templates;

/// <summary>
/// Smooths a profile only where, and on the scales that, it is no stronger than its noise, so that sharp features stay sharp.
/// It is wavelet shrinkage with Meyer's octave filters and no decimation, so it does not depend on where bin 0 lies.
/// </summary>
internal static class ProfileDenoiser
{
    /// <summary>The energy at a place is the mean over so many wavelengths, which hold about five independent values.</summary>
    private const double Wavelengths = 3;

    /// <summary>Times the noise's energy. Noise alone passes it in one place of a hundred.</summary>
    private const double Threshold = 3;

    /// <summary>The result has a mean of 0.</summary>
    /// <param name="variance">That of the white noise in each bin.</param>
    public static double[] Denoise(double[] profile, double variance)
    {
        Complex[] harmonics = Fourier.Forward(profile);
        var kept = new Complex[harmonics.Length];
        int last = (profile.Length - 1) / 2;
        for (int centre = 1; centre <= last; centre *= 2)
        {
            double[] filter = Octave(centre, last);
            double[] detail = Fourier.Inverse([.. filter.Select((gain, k) => gain * harmonics[k])], profile.Length);
            double noise = variance * 2 * filter.Sum(gain => gain * gain) / profile.Length;
            if (Shrink(detail, noise, (double)profile.Length / centre))
            {
                Complex[] shrunk = Fourier.Forward(detail);
                for (int k = 1; k < filter.Length; k++)
                {
                    kept[k] += filter[k] * shrunk[k];
                }
            }
        }

        return Fourier.Inverse(kept, profile.Length);
    }

    /// <summary>[harmonic], up to the last that it passes. The squares of all the octaves' filters add up to 1.</summary>
    private static double[] Octave(int centre, int last)
    {
        bool isHighest = 2 * centre > last;
        double[] filter = new double[Math.Min(2 * centre, last) + 1];
        for (int k = centre / 2 + 1; k < filter.Length; k++)
        {
            filter[k] = isHighest && k > centre ? 1 : double.CosPi(Math.Log2((double)k / centre) / 2);
        }

        return filter;
    }

    /// <summary>Multiplies by 1 − (threshold / energy)², which leaves strong detail whole. False if nothing is left.</summary>
    private static bool Shrink(double[] detail, double noise, double wavelength)
    {
        int width = Math.Min((int)(Wavelengths * wavelength) | 1, detail.Length);
        double[] sums = Circular.RunningSums(Array.ConvertAll(detail, value => value * value), width);
        double least = Threshold * noise * width;
        bool anyLeft = false;
        for (int bin = 0; bin < detail.Length; bin++)
        {
            double energy = sums[Circular.Index(bin - width / 2, sums.Length)];
            detail[bin] *= energy > least ? 1 - least / energy * (least / energy) : 0;
            anyLeft |= energy > least;
        }

        return anyLeft;
    }
}
