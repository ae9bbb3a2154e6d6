using System.Numerics;
using System.Runtime.InteropServices;

namespace PulseStates.Core.Numerics;

/// <summary>Transforms of single profiles in double precision, for any bin count.</summary>
internal static class Fourier
{
    /// <summary>[log₂ length]. A plan holds scratch space, so each thread has its own.</summary>
    [ThreadStatic]
    private static Plan?[]? _plans;

    /// <summary>Harmonics 0 to N/2, not normalized, with exponent −2πi·kb/N.</summary>
    public static Complex[] Forward(ReadOnlySpan<double> profile)
    {
        if (PlanFor(profile.Length) is not { } plan)
        {
            return ForwardAnyLength(profile);
        }

        var harmonics = new Complex[profile.Length / 2 + 1];
        Span<double> samples = MemoryMarshal.Cast<Complex, double>(harmonics.AsSpan());
        profile.CopyTo(samples);
        plan.Transform.Forward(samples);
        return harmonics;
    }

    /// <summary>
    /// The real profile of these harmonics. Missing harmonics are 0, and those past binCount/2 are dropped.
    /// </summary>
    public static double[] Inverse(ReadOnlySpan<Complex> harmonics, int binCount)
    {
        harmonics = harmonics[..Math.Min(harmonics.Length, binCount / 2 + 1)];
        if (PlanFor(binCount) is not { } plan)
        {
            return InverseAnyLength(harmonics, binCount);
        }

        harmonics.CopyTo(plan.Scratch);
        plan.Scratch.AsSpan(harmonics.Length).Clear();
        return plan.Transform.Inverse(plan.Scratch)[..binCount].ToArray();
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

    /// <summary>Null unless the length is a power of two.</summary>
    private static Plan? PlanFor(int length)
    {
        if (length < 4 || !BitOperations.IsPow2(length))
        {
            return null;
        }

        int index = BitOperations.Log2((uint)length);
        _plans ??= new Plan?[32];
        _plans[index] ??= new Plan(new FftFlat.RealFourierTransform(length), new Complex[length / 2 + 1]);
        return _plans[index];
    }

    private static Complex[] ForwardAnyLength(ReadOnlySpan<double> profile)
    {
        var values = new Complex[profile.Length];
        for (int bin = 0; bin < values.Length; bin++)
        {
            values[bin] = profile[bin];
        }

        ChirpTransform.Forward(values);
        return values[..(values.Length / 2 + 1)];
    }

    private static double[] InverseAnyLength(ReadOnlySpan<Complex> harmonics, int binCount)
    {
        var values = new Complex[binCount];
        for (int k = 0; k < harmonics.Length; k++)
        {
            // Every harmonic but the mean and the Nyquist stands for its negative-frequency twin as well.
            bool hasTwin = k != 0 && 2 * k != binCount;
            values[k] = Complex.Conjugate(harmonics[k]) * (hasTwin ? 2.0 : 1.0);
        }

        ChirpTransform.Forward(values);
        return Array.ConvertAll(values, value => value.Real / binCount);
    }

    private sealed record Plan(FftFlat.RealFourierTransform Transform, Complex[] Scratch);
}
