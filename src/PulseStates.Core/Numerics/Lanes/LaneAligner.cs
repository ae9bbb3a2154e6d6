using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// Turns one profile in each lane by any number of bins, and adds it to a spectrum. It serves one thread.
/// </summary>
internal sealed unsafe class LaneAligner<T>(int binCount)
    where T : unmanaged, ILanes<T>
{
    /// <summary>In bins: lags that differ by less get one ramp.</summary>
    private const double SameLag = 1e-6;

    public LaneFft<T> Fft { get; } = new(binCount);

    /// <summary>Vectors in a spectrum that this class adds to.</summary>
    public int SpectrumLength => Fft.Spectrum.Length;

    /// <summary>
    /// Adds each profile, made earlier by its lag in bins, to its lane of the spectrum: harmonic k is multiplied by
    /// weight·exp(2πi·k·lag/N). DC is left out. There are as many profiles as lags.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        in StoredProfiles profiles,
        in Splice splice,
        ReadOnlySpan<double> lags,
        ReadOnlySpan<float> weights,
        T* spectrum,
        in Lookahead upcoming)
    {
        // Most of the lag is taken off as the profiles are gathered, in whole tiles, so the phase ramp stays shallow.
        double whole = LaneGather<T>.LongestTile * Math.Round(lags[0] / LaneGather<T>.LongestTile);
        Gather(profiles, splice, Circular.Index((int)whole, binCount));
        Ramp ramp = default;
        SetRamp(&ramp, lags, whole, weights);
        T level = spectrum[0];
        Fft.Forward(new RampSink(spectrum, &ramp), upcoming);
        spectrum[0] = level;
    }

    /// <param name="origin">The stored bin that becomes bin 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(in StoredProfiles profiles, in Splice splice, int origin)
    {
        int shared = splice.SharedLength, firstOwn = Wrapped(splice.FirstBin + shared);
        GatherRun(profiles, firstOwn, binCount - shared, origin, levels: []);
        if (shared > 0)
        {
            GatherRun(splice.Donors, splice.FirstBin, shared, origin, splice.Rises);
        }

        // Where the pulse drifts, some profiles take a few bins more than the others.
        float* samples = Fft.Profiles.Floats;
        for (int lane = 0; lane < splice.Lengths.Length; lane++)
        {
            for (int i = shared; i < splice.Lengths[lane]; i++)
            {
                int bin = Wrapped(splice.FirstBin + i), turned = Wrapped(bin - origin + binCount);
                samples[turned * T.Count + lane] = splice.Donors[lane, bin] - splice.Rises[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GatherRun(in StoredProfiles profiles, int first, int count, int origin, ReadOnlySpan<float> levels)
    {
        int turned = Wrapped(first - origin + binCount), head = Math.Min(count, binCount - turned);
        LaneGather<T>.Run(profiles, first, head, Fft.Profiles.Vectors + turned, levels);
        if (head < count)
        {
            LaneGather<T>.Run(profiles, origin, count - head, Fft.Profiles.Vectors, levels);
        }
    }

    /// <param name="bin">From 0 to below two turns.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrapped(int bin) => bin < binCount ? bin : bin - binCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetRamp(Ramp* ramp, ReadOnlySpan<double> lags, double wholeBins, ReadOnlySpan<float> weights)
    {
        // Rows mostly share a lag, to within rounding.
        double known = lags[0];
        var (step, top) = Turns(known - wholeBins);
        ramp->StepCos = T.All(step.Cos);
        ramp->StepSin = T.All(step.Sin);
        ramp->LastRe = T.All(top.Cos);
        ramp->LastIm = T.All(top.Sin);
        for (int lane = 1; lane < lags.Length; lane++)
        {
            if (Math.Abs(lags[lane] - known) >= SameLag)
            {
                (step, top) = Turns(lags[lane] - wholeBins);
                ((float*)&ramp->StepCos)[lane] = step.Cos;
                ((float*)&ramp->StepSin)[lane] = step.Sin;
                ((float*)&ramp->LastRe)[lane] = top.Cos;
                ((float*)&ramp->LastIm)[lane] = top.Sin;
            }
        }

        ramp->First = LaneMath.Fill<T>(weights);
        ramp->LastRe *= ramp->First;
        ramp->LastIm *= ramp->First;
    }

    /// <summary>The turn of the first harmonic and of the last that makes a profile earlier by so many bins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ((float Sin, float Cos) First, (float Sin, float Cos) Last) Turns(double bins)
    {
        double radians = 2 * Math.PI * bins / binCount;
        double ofLast = Circular.Nearest(radians * (binCount / 2), 2 * Math.PI);
        return (MathF.SinCos((float)radians), MathF.SinCos((float)ofLast));
    }

    /// <summary>The factors at the first and the last harmonic, and the turn from each harmonic to the next.</summary>
    private struct Ramp
    {
        public T First, LastRe, LastIm, StepCos, StepSin;
    }

    /// <summary>
    /// One ramp climbs from the first harmonic and one descends from the last, so neither waits long.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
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
