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
    public void Add(float* profiles, ReadOnlySpan<double> lags, ReadOnlySpan<float> weights, T* spectrum, float* upcoming = null)
    {
        // Whole bins are taken off as the profiles are gathered, so the phase ramp stays shallow and exact.
        double whole = Math.Floor(lags[0]), previous = double.NaN;
        float* lanes = stackalloc float[5 * T.Count];
        (float Sin, float Cos) step = default, top = default;
        for (int lane = 0; lane < lags.Length; lane++)
        {
            if (!(Math.Abs(lags[lane] - previous) < 1e-6))
            {
                previous = lags[lane];
                double halfTurns = 2 * (previous - whole) / binCount;
                (step, top) = (float.SinCosPi((float)halfTurns), float.SinCosPi((float)(halfTurns * (binCount / 2))));
            }

            (lanes[lane], lanes[T.Count + lane], lanes[2 * T.Count + lane]) = (step.Cos, step.Sin, weights[lane]);
            (lanes[3 * T.Count + lane], lanes[4 * T.Count + lane]) = (weights[lane] * top.Cos, weights[lane] * top.Sin);
        }

        Fft.Profiles.Gather(profiles, lags.Length, binCount, Circular.Index((int)whole, binCount), binCount);
        T level = spectrum[0];
        Fft.Forward(new RampSink(spectrum, lanes), upcoming is null ? profiles : upcoming);
        spectrum[0] = level;
    }

    /// <summary>One ramp climbs from the first harmonic and one descends from the last, which halves the chain of dependent products.</summary>
    private struct RampSink(T* spectrum, float* lanes) : IHarmonicSink<T>
    {
        private readonly T _cos = T.Load(lanes), _sin = T.Load(lanes + T.Count);
        private T _lowRe = T.Load(lanes + 2 * T.Count), _lowIm, _highRe = T.Load(lanes + 3 * T.Count), _highIm = T.Load(lanes + 4 * T.Count);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeLow(nint harmonic, T re, T im)
        {
            Add(spectrum + 2 * harmonic, re, im, _lowRe, _lowIm);
            (_lowRe, _lowIm) = (T.MultiplySubtract(_lowIm, _sin, _lowRe * _cos), T.MultiplyAdd(_lowRe, _sin, _lowIm * _cos));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeHigh(nint harmonic, T re, T im)
        {
            Add(spectrum + 2 * harmonic, re, im, _highRe, _highIm);
            (_highRe, _highIm) = (T.MultiplyAdd(_highRe, _cos, _highIm * _sin), T.MultiplySubtract(_highRe, _sin, _highIm * _cos));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Add(T* target, T re, T im, T rampRe, T rampIm)
        {
            target[0] = T.MultiplySubtract(im, rampIm, T.MultiplyAdd(re, rampRe, target[0]));
            target[1] = T.MultiplyAdd(re, rampIm, T.MultiplyAdd(im, rampRe, target[1]));
        }
    }
}
