using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>Turns one profile in each lane by any number of bins and adds it to a spectrum. An instance serves one thread.</summary>
internal sealed unsafe class LaneAligner<T>(int binCount)
    where T : unmanaged, ILanes<T>
{
    public LaneFft<T> Fft { get; } = new(binCount);

    /// <summary>Vectors in a spectrum that this class adds to.</summary>
    public int SpectrumLength => Fft.Spectrum.Length;

    /// <summary>
    /// Adds each profile, times its weight and made earlier by its lag in bins, to its lane of the spectrum. DC is left out.
    /// There are as many profiles, end to end, as lags.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(float* profiles, ReadOnlySpan<double> lags, ReadOnlySpan<float> weights, T* spectrum)
    {
        // Whole bins are taken off as the profiles are gathered, so the phase ramp stays shallow and exact.
        double whole = Math.Floor(lags[0]), previous = double.NaN;
        float* cosines = stackalloc float[T.Count], sines = stackalloc float[T.Count], scales = stackalloc float[T.Count];
        (float Sin, float Cos) step = default;
        for (int lane = 0; lane < lags.Length; lane++)
        {
            if (!(Math.Abs(lags[lane] - previous) < 1e-6))
            {
                previous = lags[lane];
                step = float.SinCosPi((float)(2 * (previous - whole) / binCount));
            }

            (sines[lane], cosines[lane], scales[lane]) = (step.Sin, step.Cos, weights[lane]);
        }

        Fft.Profiles.Gather(profiles, lags.Length, binCount, Circular.Index((int)whole, binCount), binCount);
        Fft.Forward();

        // Odd and even harmonics each have a recurrence of their own, which halves the chain of dependent products.
        T cos = T.Load(cosines), sin = T.Load(sines), weight = T.Load(scales);
        T twiceCos = cos * cos - sin * sin, twiceSin = (cos + cos) * sin;
        T oddRe = weight * cos, oddIm = weight * sin, evenRe = weight * twiceCos, evenIm = weight * twiceSin;
        T* source = Fft.Spectrum.Vectors + 2, target = spectrum + 2;
        for (T* end = Fft.Spectrum.Vectors + 2 * Fft.HarmonicCount; source < end; source += 4, target += 4)
        {
            target[0] = T.MultiplyAdd(source[0], oddRe, target[0]) - source[1] * oddIm;
            target[1] = T.MultiplyAdd(source[0], oddIm, T.MultiplyAdd(source[1], oddRe, target[1]));
            target[2] = T.MultiplyAdd(source[2], evenRe, target[2]) - source[3] * evenIm;
            target[3] = T.MultiplyAdd(source[2], evenIm, T.MultiplyAdd(source[3], evenRe, target[3]));
            (oddRe, oddIm) = (oddRe * twiceCos - oddIm * twiceSin, T.MultiplyAdd(oddRe, twiceSin, oddIm * twiceCos));
            (evenRe, evenIm) = (evenRe * twiceCos - evenIm * twiceSin, T.MultiplyAdd(evenRe, twiceSin, evenIm * twiceCos));
        }
    }
}
