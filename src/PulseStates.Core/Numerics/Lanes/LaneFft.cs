using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The DFT of one real profile in each lane, for any bin count. An instance serves one thread.</summary>
internal sealed unsafe class LaneFft<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _binCount;
    private readonly bool _packed;
    private readonly LaneComplexFft<T> _complex;

    /// <summary>Half of exp(−2πi·k/N), real and imaginary in turn.</summary>
    private readonly float[] _roots;

    public LaneFft(int binCount)
    {
        // An even count is transformed as half as many complex values.
        _binCount = binCount;
        _packed = binCount % 2 == 0;
        _complex = new LaneComplexFft<T>(_packed ? binCount / 2 : binCount);
        _roots = FftPlan.RootsOfUnity(binCount, HarmonicCount, scale: 0.5);
        Profiles = new LaneBuffer<T>(_packed ? binCount : 2 * binCount);
        Spectrum = new LaneBuffer<T>(2 * HarmonicCount);
    }

    /// <summary>From DC to Nyquist.</summary>
    public int HarmonicCount => _binCount / 2 + 1;

    /// <summary>[bin]: the input of Forward, which destroys it, and the output of Inverse.</summary>
    public LaneBuffer<T> Profiles { get; }

    /// <summary>[harmonic, real or imaginary], not normalized.</summary>
    public LaneBuffer<T> Spectrum { get; }

    /// <summary>Transforms Profiles into Spectrum.</summary>
    public void Forward(in Lookahead upcoming) => Forward(new SpectrumSink(Spectrum.Vectors), upcoming);

    /// <summary>Transforms Profiles into a sink, and gives the sink back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TSink Forward<TSink>(TSink sink, Lookahead upcoming)
        where TSink : struct, IHarmonicSink<T>
    {
        T* data = Profiles.Vectors;
        for (int bin = _binCount - 1; !_packed && bin >= 0; bin--)
        {
            data[2 * bin] = data[bin];
            data[2 * bin + 1] = default;
        }

        _complex.Forward(data, ref upcoming);
        upcoming.Fetch(partsLeft: 1);
        fixed (int* position = _complex.Positions)
        fixed (float* roots = _roots)
        {
            nint last = _binCount / 2;
            return _packed ? Untangle(sink, data, position, roots, last) : Sort(sink, data, position, last);
        }
    }

    /// <summary>
    /// Transforms a spectrum back into Profiles. It may be Spectrum, which is overwritten either way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse(T* spectrum, in Lookahead upcoming)
    {
        // The Hartley transform, re − im, is real and its own inverse, so the forward kernel serves both ways.
        T* data = Profiles.Vectors, result = Spectrum.Vectors;
        T scale = T.All(1f / _binCount);
        data[0] = spectrum[0] * scale;
        for (int k = 1; 2 * k <= _binCount; k++)
        {
            T re = spectrum[2 * k] * scale;
            T im = 2 * k == _binCount ? default : spectrum[2 * k + 1] * scale;
            data[k] = re - im;
            data[_binCount - k] = re + im;
        }

        Forward(upcoming);
        data[0] = result[0];
        for (int bin = 1; 2 * bin <= _binCount; bin++)
        {
            T re = result[2 * bin], im = result[2 * bin + 1];
            data[bin] = re - im;
            data[_binCount - bin] = re + im;
        }
    }

    /// <summary>Hands on the harmonics of a profile that was transformed with imaginary parts of 0.</summary>
    private static TSink Sort<TSink>(TSink sink, T* data, int* position, nint last)
        where TSink : struct, IHarmonicSink<T>
    {
        for (nint k = 0; 2 * k <= last; k++)
        {
            sink.TakeLow(k, data[position[k]], data[position[k] + 1]);
            if (2 * k < last)
            {
                sink.TakeHigh(last - k, data[position[last - k]], data[position[last - k] + 1]);
            }
        }

        return sink;
    }

    /// <summary>
    /// Separates the transforms of the even and the odd bins, and joins them. It makes no call, which would spill
    /// every register.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TSink Untangle<TSink>(TSink given, T* data, int* position, float* roots, nint last)
        where TSink : struct, IHarmonicSink<T>
    {
        TSink sink = given;
        sink.TakeLow(0, data[0] + data[1], default);
        sink.TakeHigh(last, data[0] - data[1], default);
        T half = T.All(0.5f);
        for (nint k = 1; 2 * k < last; k++)
        {
            T* a = data + position[k], b = data + position[last - k];
            T aRe = T.Load((float*)a), aIm = T.Load((float*)(a + 1));
            T bRe = T.Load((float*)b), bIm = T.Load((float*)(b + 1));
            T evenRe = aRe + bRe, evenIm = aIm - bIm;
            T oddRe = aIm + bIm, oddIm = bRe - aRe;
            T cos = T.All(roots[2 * k]), sin = T.All(roots[2 * k + 1]);
            T re = T.MultiplySubtract(oddIm, sin, oddRe * cos), im = T.MultiplyAdd(oddRe, sin, oddIm * cos);
            sink.TakeLow(k, T.MultiplyAdd(evenRe, half, re), T.MultiplyAdd(evenIm, half, im));
            sink.TakeHigh(last - k, evenRe * half - re, T.MultiplySubtract(evenIm, half, im));
        }

        if (last % 2 == 0)
        {
            sink.TakeLow(last / 2, data[position[last / 2]], default(T) - data[position[last / 2] + 1]);
        }

        return sink;
    }

    private readonly struct SpectrumSink(T* spectrum) : IHarmonicSink<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeLow(nint harmonic, T re, T im)
        {
            spectrum[2 * harmonic] = re;
            spectrum[2 * harmonic + 1] = im;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeHigh(nint harmonic, T re, T im) => TakeLow(harmonic, re, im);
    }
}
