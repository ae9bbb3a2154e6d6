using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Templates;

/// <summary>
/// Smooths a portrait in frequency and phase. It is written as Σ_j p_j(ln ν)·c_j(phase), with polynomials p_j that
/// are orthonormal under the channels' weights, so that each profile c_j has white noise of variance 1. The mean
/// profile c_0 and those c_j that stand out from that noise are denoised and kept.
/// </summary>
internal static class PortraitSmoother
{
    /// <summary>After so many orders in a row that hold only noise, no higher one is tried.</summary>
    private const int Patience = 3;

    /// <summary>Each profile of the result has a mean of 0.</summary>
    public static Portrait Smooth(NoisyPortrait noisy)
    {
        MeanPortrait data = noisy.Profiles;
        double[] noise = Array.ConvertAll(data.Variances, Math.Sqrt);
        double[][] polynomials = Polynomials(noisy.Frequencies, noise);
        double[][][] smooth = Array.ConvertAll(data.Profiles, channel => new double[channel.Length][]);
        for (int stokes = 0; stokes < data.StokesCount; stokes++)
        {
            Harmonics[] plane = Array.ConvertAll(data.Profiles, channel => channel[stokes]);
            double[][] profiles = SmoothPlane(plane, polynomials, noise);
            for (int channel = 0; channel < profiles.Length; channel++)
            {
                smooth[channel][stokes] = profiles[channel];
            }
        }

        return new Portrait(noisy.Frequencies, smooth);
    }

    /// <summary>[channel][bin] of one Stokes parameter.</summary>
    private static double[][] SmoothPlane(Harmonics[] channels, double[][] polynomials, double[] noise)
    {
        double[][] smooth = Array.ConvertAll(channels, channel => new double[channel.BinCount]);
        var denoiser = new ProfileDenoiser(channels[0].BinCount);
        for (int order = 0, lastKept = 0; order < polynomials.Length && order <= lastKept + Patience; order++)
        {
            double[] coefficient = Project(channels, polynomials[order], noise);
            double[] denoised = denoiser.Denoise(coefficient, 1);
            if (order > 0 && !StandsOut(denoised, coefficient))
            {
                continue;
            }

            lastKept = order;
            for (int channel = 0; channel < smooth.Length; channel++)
            {
                DoubleRows.Add(smooth[channel], denoised, polynomials[order][channel] * noise[channel]);
            }
        }

        return smooth;
    }

    private static double[] Project(Harmonics[] channels, double[] polynomial, double[] noise)
    {
        var coefficient = new Harmonics(channels[0].BinCount);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            coefficient.Add(channels[channel], polynomial[channel] / noise[channel]);
        }

        return coefficient.ToProfile();
    }

    /// <summary>
    /// Whether denoising kept more χ² than it does of noise alone, which is about a hundredth of the bins.
    /// </summary>
    private static bool StandsOut(double[] denoised, double[] coefficient) =>
        DoubleRows.Dot(denoised, coefficient) > 25 + coefficient.Length / 50.0;

    /// <summary>
    /// [order][channel]: p_j over the channel's noise, by Gram and Schmidt's method. The rows are orthonormal.
    /// </summary>
    private static double[][] Polynomials(double[] frequencies, double[] noise)
    {
        double centre = frequencies.Average();
        double PositionOf(double frequency) => frequency > 0 ? Math.Log(frequency / centre) : 0;
        var polynomials = new List<double[]>();
        double[] next = Array.ConvertAll(noise, sigma => 1 / sigma);
        while (polynomials.Count < frequencies.Distinct().Count())
        {
            // Once is not enough in floating point.
            polynomials.ForEach(lower => RemovePart(next, lower));
            polynomials.ForEach(lower => RemovePart(next, lower));
            DoubleRows.Scale(next, 1 / Math.Sqrt(DoubleRows.Dot(next, next)));
            polynomials.Add([.. next]);
            next = [.. next.Zip(frequencies, (value, frequency) => value * PositionOf(frequency))];
        }

        return [.. polynomials];
    }

    private static void RemovePart(double[] vector, double[] unit) =>
        DoubleRows.Add(vector, unit, -DoubleRows.Dot(vector, unit));
}
