using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The DFT of one real profile in each lane, for any bin count. An instance serves one thread.</summary>
internal sealed unsafe class LaneFft<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _binCount;
    private readonly bool _packed;
    private readonly LaneComplexFft<T> _complex;
    private readonly float[] _roots;

    public LaneFft(int binCount)
    {
        // An even count is transformed as half as many complex values.
        (_binCount, _packed) = (binCount, binCount % 2 == 0);
        _complex = new LaneComplexFft<T>(_packed ? binCount / 2 : binCount);
        _roots = LaneComplexFft<T>.Roots(binCount, HarmonicCount);
        Profiles = new LaneBuffer<T>(_packed ? binCount : 2 * binCount);
        Spectrum = new LaneBuffer<T>(2 * HarmonicCount + 2);
    }

    /// <summary>From DC to Nyquist.</summary>
    public int HarmonicCount => _binCount / 2 + 1;

    /// <summary>[bin]: the input of Forward, which destroys it, and the output of Inverse.</summary>
    public LaneBuffer<T> Profiles { get; }

    /// <summary>[harmonic, real or imaginary], not normalized, and one spare harmonic.</summary>
    public LaneBuffer<T> Spectrum { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        T* data = Profiles.Vectors, spectrum = Spectrum.Vectors;
        for (int bin = _packed ? -1 : _binCount - 1; bin >= 0; bin--)
        {
            (data[2 * bin], data[2 * bin + 1]) = (data[bin], default);
        }

        _complex.Forward(data);
        fixed (int* position = _complex.Position)
        fixed (float* roots = _roots)
        {
            int half = _binCount / 2;
            if (!_packed)
            {
                for (int k = 0; k <= half; k++)
                {
                    (spectrum[2 * k], spectrum[2 * k + 1]) = (data[position[k]], data[position[k] + 1]);
                }

                return;
            }

            (spectrum[0], spectrum[1], spectrum[2 * half], spectrum[2 * half + 1]) = (data[0] + data[1], default, data[0] - data[1], default);
            for (int k = 1; 2 * k <= half; k++)
            {
                T* a = data + position[k], b = data + position[half - k];
                T evenRe = (a[0] + b[0]) * T.All(0.5f), evenIm = (a[1] - b[1]) * T.All(0.5f), oddRe = a[1] + b[1], oddIm = b[0] - a[0];
                T cos = T.All(0.5f * roots[2 * k]), sin = T.All(0.5f * roots[2 * k + 1]);
                T re = oddRe * cos - oddIm * sin, im = T.MultiplyAdd(oddRe, sin, oddIm * cos);
                (spectrum[2 * k], spectrum[2 * k + 1]) = (evenRe + re, evenIm + im);
                (spectrum[2 * (half - k)], spectrum[2 * (half - k) + 1]) = (evenRe - re, im - evenIm);
            }
        }
    }

    /// <summary>Transforms <paramref name="spectrum"/> back into Profiles. It may be Spectrum itself, which is overwritten either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse(T* spectrum)
    {
        // By way of the Hartley transform, which is real and its own inverse, so the forward kernel serves both ways.
        T* data = Profiles.Vectors, result = Spectrum.Vectors;
        T scale = T.All(1f / _binCount);
        data[0] = spectrum[0] * scale;
        for (int k = 1; 2 * k <= _binCount; k++)
        {
            T re = spectrum[2 * k] * scale, im = 2 * k == _binCount ? default : spectrum[2 * k + 1] * scale;
            (data[k], data[_binCount - k]) = (re - im, re + im);
        }

        Forward();
        data[0] = result[0];
        for (int bin = 1; 2 * bin <= _binCount; bin++)
        {
            (data[bin], data[_binCount - bin]) = (result[2 * bin] - result[2 * bin + 1], result[2 * bin] + result[2 * bin + 1]);
        }
    }
}
