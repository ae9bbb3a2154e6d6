using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The harmonics of one profile in each lane, turned by any number of bins. It serves one thread.</summary>
internal sealed unsafe class LaneAligner<T>(int binCount)
    where T : unmanaged, ILanes<T>
{
    /// <summary>In bins: lags that differ by less get one ramp.</summary>
    private const double SameLag = 1e-6;

    private readonly LaneFft<T> _fft = new(binCount);

    /// <summary>
    /// Makes each profile earlier by its lag in bins: harmonic k is multiplied by exp(2πi·k·lag/N).
    /// </summary>
    /// <returns>[harmonic, real or imaginary], until the next call.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T* Harmonics(in StoredProfiles profiles, ReadOnlySpan<double> lags)
    {
        // Whole bins are taken off as the profiles are gathered, so the phase ramp stays shallow and exact.
        double whole = Math.Floor(lags[0]);
        LaneGather<T>.Run(profiles, Circular.Index((int)whole, binCount), binCount, _fft.Profiles.Vectors);
        Ramp ramp = default;
        SetRamp(&ramp, lags, whole);
        _fft.Forward(new RampSink(_fft.Spectrum.Vectors, &ramp), default);
        return _fft.Spectrum.Vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetRamp(Ramp* ramp, ReadOnlySpan<double> lags, double wholeBins)
    {
        double known = double.NaN;
        (float Sin, float Cos) step = default, top = default;
        for (int lane = 0; lane < lags.Length; lane++)
        {
            if (!(Math.Abs(lags[lane] - known) < SameLag))
            {
                known = lags[lane];
                double halfTurns = 2 * (known - wholeBins) / binCount;
                step = float.SinCosPi((float)halfTurns);
                top = float.SinCosPi((float)(halfTurns * (binCount / 2)));
            }

            ((float*)&ramp->StepCos)[lane] = step.Cos;
            ((float*)&ramp->StepSin)[lane] = step.Sin;
            ((float*)&ramp->LastRe)[lane] = top.Cos;
            ((float*)&ramp->LastIm)[lane] = top.Sin;
        }
    }

    /// <summary>The factor at the last harmonic, and the turn from each harmonic to the next.</summary>
    private struct Ramp
    {
        public T LastRe, LastIm, StepCos, StepSin;
    }

    /// <summary>
    /// One ramp climbs from the first harmonic and one descends from the last, so neither waits long.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct RampSink(T* spectrum, Ramp* ramp) : IHarmonicSink<T>
    {
        private readonly T _cos = ramp->StepCos, _sin = ramp->StepSin;
        private T _lowRe = T.All(1), _lowIm, _highRe = ramp->LastRe, _highIm = ramp->LastIm;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeLow(nint harmonic, T re, T im)
        {
            StoreProduct(spectrum + 2 * harmonic, re, im, _lowRe, _lowIm);
            T nextRe = T.MultiplySubtract(_lowIm, _sin, _lowRe * _cos);
            _lowIm = T.MultiplyAdd(_lowRe, _sin, _lowIm * _cos);
            _lowRe = nextRe;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeHigh(nint harmonic, T re, T im)
        {
            StoreProduct(spectrum + 2 * harmonic, re, im, _highRe, _highIm);
            T nextRe = T.MultiplyAdd(_highRe, _cos, _highIm * _sin);
            _highIm = T.MultiplySubtract(_highRe, _sin, _highIm * _cos);
            _highRe = nextRe;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void StoreProduct(T* target, T re, T im, T rampRe, T rampIm)
        {
            target[0] = T.MultiplySubtract(im, rampIm, re * rampRe);
            target[1] = T.MultiplyAdd(re, rampIm, im * rampRe);
        }
    }
}
