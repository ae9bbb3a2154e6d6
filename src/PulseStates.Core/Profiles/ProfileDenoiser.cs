using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>
/// Smooths a profile only where, and on the scales that, it is no stronger than its noise, so that sharp features
/// stay sharp. It is wavelet shrinkage with Meyer's octave filters and no decimation, so it does not depend on where
/// bin 0 lies. An instance serves one thread.
/// </summary>
internal sealed class ProfileDenoiser
{
    /// <summary>The energy at a place is the sum over so many wavelengths: about five independent values.</summary>
    private const double Wavelengths = 3;

    /// <summary>Times the noise's energy. Noise alone passes it in one place of a hundred.</summary>
    private const double Threshold = 3;

    private readonly List<Octave> _octaves = [];

    /// <summary>Scratch: [harmonic] and [bin].</summary>
    private readonly Complex[] _filtered;
    private readonly double[] _squares;

    public ProfileDenoiser(int binCount)
    {
        _filtered = new Complex[binCount / 2 + 1];
        _squares = new double[binCount];
        for (int centre = 1; 2 * centre < binCount; centre *= 2)
        {
            _octaves.Add(Octave.About(centre, binCount));
        }
    }

    /// <summary>The result has a mean of 0.</summary>
    /// <param name="variance">That of the white noise in each bin.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Denoise(double[] profile, double variance)
    {
        Complex[] harmonics = Fourier.Forward(profile);
        var kept = new Complex[harmonics.Length];
        foreach (Octave octave in _octaves)
        {
            double[] filter = octave.Filter;
            for (int k = 0; k < filter.Length; k++)
            {
                _filtered[k] = filter[k] * harmonics[k];
            }

            double[] detail = Fourier.Inverse(_filtered.AsSpan(0, filter.Length), profile.Length);
            if (Shrink(detail, Threshold * variance * octave.NoiseGain * octave.Window, octave.Window))
            {
                Complex[] shrunk = Fourier.Forward(detail);
                for (int k = 0; k < filter.Length; k++)
                {
                    kept[k] += filter[k] * shrunk[k];
                }
            }
        }

        return Fourier.Inverse(kept, profile.Length);
    }

    /// <summary>Multiplies by 1 − (least / energy)², which leaves strong detail whole. False if none is left.</summary>
    /// <param name="window">The bins about each that its energy is summed over.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shrink(double[] detail, double least, int window)
    {
        int bins = detail.Length;
        for (int bin = 0; bin < bins; bin++)
        {
            _squares[(bin + window / 2) % bins] = detail[bin] * detail[bin];
        }

        double[] energies = Circular.RunningSums(_squares, window);
        bool anyLeft = false;
        for (int bin = 0; bin < bins; bin++)
        {
            double noisePart = energies[bin] > least ? least / energies[bin] : 1;
            detail[bin] *= 1 - noisePart * noisePart;
            anyLeft |= noisePart < 1;
        }

        return anyLeft;
    }

    /// <param name="Filter">[harmonic], up to the last that it passes. The squares of all filters add up to 1.</param>
    /// <param name="NoiseGain">The part of white noise's variance that it passes.</param>
    /// <param name="Window">In bins.</param>
    private sealed record Octave(double[] Filter, double NoiseGain, int Window)
    {
        public static Octave About(int centre, int binCount)
        {
            int last = (binCount - 1) / 2;
            bool isHighest = 2 * centre > last;
            double[] filter = new double[Math.Min(2 * centre, last) + 1];
            for (int k = centre / 2 + 1; k < filter.Length; k++)
            {
                filter[k] = isHighest && k > centre ? 1 : double.CosPi(Math.Log2((double)k / centre) / 2);
            }

            int oddWindow = (int)(Wavelengths * binCount / centre) | 1;
            return new Octave(filter, 2 * DoubleRows.Dot(filter, filter) / binCount, Math.Min(oddWindow, binCount));
        }
    }
}
