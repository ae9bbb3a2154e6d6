using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Turns one profile in each lane by any number of bins, and adds it to a spectrum. It serves one thread.
/// </summary>
internal sealed unsafe class LaneAligner<T>(int binCount)
    where T : unmanaged, ILanes<T>
{
    public LaneFft<T> Fft { get; } = new(binCount);

    /// <summary>Vectors in a spectrum that this class adds to.</summary>
    public int SpectrumLength => Fft.Spectrum.Length;

    /// <summary>
    /// Adds each profile, made earlier by its lag in bins, to its lane of the spectrum: harmonic k is multiplied by
    /// weight·exp(2πi·k·lag/N). DC is left out. There are as many profiles, end to end, as lags.
    /// </summary>
    /// <param name="upcoming">The profiles that will be wanted next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        float* profiles, ReadOnlySpan<double> lags, ReadOnlySpan<float> weights, T* spectrum, float* upcoming = null)
    {
        // Whole bins are taken off as the profiles are gathered, so the phase ramp stays shallow and exact.
        double whole = Math.Floor(lags[0]);
        Fft.Profiles.Gather(profiles, lags.Length, binCount, Circular.Index((int)whole, binCount), binCount);
        Ramp ramp = default;
        SetRamp(&ramp, lags, whole, weights);
        T level = spectrum[0];
        Fft.Forward(new RampSink(spectrum, &ramp), upcoming is null ? profiles : upcoming);
        spectrum[0] = level;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetRamp(Ramp* ramp, ReadOnlySpan<double> lags, double wholeBins, ReadOnlySpan<float> weights)
    {
        double known = double.NaN;
        (float Sin, float Cos) step = default, top = default;
        for (int lane = 0; lane < lags.Length; lane++)
        {
            if (!(Math.Abs(lags[lane] - known) < 1e-6))
            {
                known = lags[lane];
                double halfTurns = 2 * (known - wholeBins) / binCount;
                step = float.SinCosPi((float)halfTurns);
                top = float.SinCosPi((float)(halfTurns * (binCount / 2)));
            }

            ((float*)&ramp->StepCos)[lane] = step.Cos;
            ((float*)&ramp->StepSin)[lane] = step.Sin;
            ((float*)&ramp->First)[lane] = weights[lane];
            ((float*)&ramp->LastRe)[lane] = weights[lane] * top.Cos;
            ((float*)&ramp->LastIm)[lane] = weights[lane] * top.Sin;
        }
    }

    /// <summary>The factors at the first and the last harmonic, and the turn from each harmonic to the next.</summary>
    private struct Ramp
    {
        public T First, LastRe, LastIm, StepCos, StepSin;
    }

    /// <summary>
    /// One ramp climbs from the first harmonic and one descends from the last, so neither waits long.
    /// </summary>
    private struct RampSink(T* spectrum, Ramp* ramp) : IHarmonicSink<T>
    {
        private readonly T _cos = ramp->StepCos, _sin = ramp->StepSin;
        private T _lowRe = ramp->First, _lowIm, _highRe = ramp->LastRe, _highIm = ramp->LastIm;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeLow(nint harmonic, T re, T im)
        {
            AddProduct(spectrum + 2 * harmonic, re, im, _lowRe, _lowIm);
            T nextRe = T.MultiplySubtract(_lowIm, _sin, _lowRe * _cos);
            _lowIm = T.MultiplyAdd(_lowRe, _sin, _lowIm * _cos);
            _lowRe = nextRe;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeHigh(nint harmonic, T re, T im)
        {
            AddProduct(spectrum + 2 * harmonic, re, im, _highRe, _highIm);
            T nextRe = T.MultiplyAdd(_highRe, _cos, _highIm * _sin);
            _highIm = T.MultiplySubtract(_highRe, _sin, _highIm * _cos);
            _highRe = nextRe;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void AddProduct(T* target, T re, T im, T rampRe, T rampIm)
        {
            target[0] = T.MultiplySubtract(im, rampIm, T.MultiplyAdd(re, rampRe, target[0]));
            target[1] = T.MultiplyAdd(re, rampIm, T.MultiplyAdd(im, rampRe, target[1]));
        }
    }
}
