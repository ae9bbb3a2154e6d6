using System.Numerics;
using FftFlat;

namespace PulseStates.Core.Numerics;

/// <summary>Bluestein's Fourier transform of any length, as a convolution whose length is a power of two.</summary>
internal sealed class ChirpTransform
{
    private const int MostKept = 16;

    /// <summary>By length. A transform holds scratch space, so each thread has its own.</summary>
    [ThreadStatic]
    private static Dictionary<int, ChirpTransform>? _kept;

    private readonly FastFourierTransform _padded;
    private readonly Complex[] _chirp;
    private readonly Complex[] _filter;
    private readonly Complex[] _scratch;

    private ChirpTransform(int length)
    {
        int paddedLength = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length));
        _padded = new FastFourierTransform(paddedLength);
        _chirp = new Complex[length];
        _filter = new Complex[paddedLength];
        _scratch = new Complex[paddedLength];
        for (int k = 0; k < length; k++)
        {
            // Whole turns are taken out in integers, so that a long transform keeps its digits.
            long square = (long)k * k % (2L * length);
            _chirp[k] = Complex.FromPolarCoordinates(1, -Math.PI * square / length);
            _filter[k] = Complex.Conjugate(_chirp[k]);
            _filter[(paddedLength - k) % paddedLength] = _filter[k];
        }

        _padded.Forward(_filter);
    }

    /// <summary>In place, not normalized, with exponent −2πi·kb/N.</summary>
    public static void Forward(Span<Complex> values)
    {
        if (values.Length > 1)
        {
            Of(values.Length).Transform(values);
        }
    }

    private static ChirpTransform Of(int length)
    {
        _kept ??= [];
        if (_kept.TryGetValue(length, out ChirpTransform? transform))
        {
            return transform;
        }

        if (_kept.Count == MostKept)
        {
            _kept.Clear();
        }

        transform = new ChirpTransform(length);
        _kept.Add(length, transform);
        return transform;
    }

    private void Transform(Span<Complex> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            _scratch[k] = values[k] * _chirp[k];
        }

        _scratch.AsSpan(values.Length).Clear();
        _padded.Forward(_scratch);
        for (int k = 0; k < _scratch.Length; k++)
        {
            _scratch[k] *= _filter[k];
        }

        _padded.Inverse(_scratch);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = _scratch[k] * _chirp[k];
        }
    }
}
