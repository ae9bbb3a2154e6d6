using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace PulseStates.Core.Numerics;

/// <summary>Transforms of single profiles in double precision, for any bin count.</summary>
internal static class Fourier
{
    /// <summary>[log₂ length]. A plan holds scratch space, so each thread has its own.</summary>
    [ThreadStatic]
    private static FftFlat.FastFourierTransform?[]? _plans;

    /// <summary>Harmonics 0 to N/2, not normalized, with exponent −2πi·kb/N.</summary>
    public static Complex[] Forward(ReadOnlySpan<double> profile)
    {
        var values = new Complex[profile.Length];
        for (int bin = 0; bin < values.Length; bin++)
        {
            values[bin] = profile[bin];
        }

        Transform(values);
        return values[..(values.Length / 2 + 1)];
    }

    /// <summary>
    /// The real profile of these harmonics. Missing harmonics are 0, and those past binCount/2 are dropped.
    /// </summary>
    public static double[] Inverse(ReadOnlySpan<Complex> harmonics, int binCount)
    {
        var values = new Complex[binCount];
        for (int k = 0; k < Math.Min(harmonics.Length, binCount / 2 + 1); k++)
        {
            // Every harmonic but the mean and the Nyquist stands for its negative-frequency twin as well.
            bool hasTwin = k != 0 && 2 * k != binCount;
            values[k] = Complex.Conjugate(harmonics[k]) * (hasTwin ? 2.0 : 1.0);
        }

        Transform(values);
        return Array.ConvertAll(values, value => value.Real / binCount);
    }

    /// <summary>The profile made later by any number of bins.</summary>
    public static double[] Delay(double[] profile, double bins) =>
        Filter(profile, frequency => Complex.FromPolarCoordinates(1, -frequency * bins));

    /// <summary>The slope per bin.</summary>
    public static double[] Derivative(double[] profile) => Filter(profile, frequency => new Complex(0, frequency));

    /// <summary>Multiplies each harmonic by the response at its frequency, in radians per bin.</summary>
    public static double[] Filter(double[] profile, Func<double, Complex> response)
    {
        Complex[] harmonics = Forward(profile);
        for (int k = 0; k < harmonics.Length; k++)
        {
            harmonics[k] *= response(2 * Math.PI * k / profile.Length);
        }

        return Inverse(harmonics, profile.Length);
    }

    private static void Transform(Complex[] values)
    {
        if (BitOperations.IsPow2(values.Length) && values.Length > 1)
        {
            Plan(values.Length).Forward(values);
        }
        else
        {
            TransformAnyLength(values);
        }
    }

    private static FftFlat.FastFourierTransform Plan(int length)
    {
        int index = BitOperations.Log2((uint)length);
        _plans ??= new FftFlat.FastFourierTransform?[32];
        _plans[index] ??= new FftFlat.FastFourierTransform(length);
        return _plans[index]!;
    }

    /// <summary>A method of its own, so that MathNet is loaded only if it is needed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void TransformAnyLength(Complex[] values) =>
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(values, FourierOptions.Matlab);
}
