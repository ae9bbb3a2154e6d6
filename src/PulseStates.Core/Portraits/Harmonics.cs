using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>
/// A profile's Fourier harmonics without DC and Nyquist, which say nothing of its phase. They are scaled so that
/// <see cref="Dot"/> is the sum over bins of the product of two profiles.
/// </summary>
internal sealed class Harmonics(int binCount, Complex[] values)
{
    /// <summary>[k], from 0 to half the bin count; DC and Nyquist stay 0.</summary>
    private readonly Complex[] _values = values;

    /// <summary>Zeros.</summary>
    public Harmonics(int binCount)
        : this(binCount, new Complex[binCount / 2 + 1])
    {
    }

    public int BinCount => binCount;

    /// <summary>The highest harmonic.</summary>
    public int Count => (binCount - 1) / 2;

    /// <summary>The profile's sum of squares about its mean.</summary>
    public double Power => Dot(this);

    /// <summary>In bins: the root of its power over its slope's. A Gaussian's is √2 σ.</summary>
    public double Width => Math.Sqrt(Power / Copy().Differentiate().Power);

    private Span<double> Parts => MemoryMarshal.Cast<Complex, double>(_values.AsSpan());

    /// <summary>[Stokes].</summary>
    public static Harmonics[] Zeros(int stokesCount, int binCount) =>
        [.. Enumerable.Range(0, stokesCount).Select(_ => new Harmonics(binCount))];

    public static Harmonics Of(double[] profile)
    {
        var harmonics = new Harmonics(profile.Length, Fourier.Forward(profile));
        harmonics._values[0] = 0;
        harmonics._values.AsSpan(harmonics.Count + 1).Clear();
        return harmonics.Scale(Math.Sqrt(2.0 / profile.Length));
    }

    /// <summary>With a mean of 0, and sampled so many times in each bin.</summary>
    public double[] ToProfile(int oversampling = 1)
    {
        double[] profile = Fourier.Inverse(_values, oversampling * binCount);
        DoubleRows.Scale(profile, oversampling * Math.Sqrt(binCount / 2.0));
        return profile;
    }

    public double Dot(Harmonics other) => DoubleRows.Dot(Parts, other.Parts);

    /// <summary>The power in harmonics 1 to <paramref name="last"/>.</summary>
    public double PowerUpTo(int last) => DoubleRows.Dot(Parts[..(2 * last + 2)], Parts);

    /// <summary>
    /// The profile whose value at bin τ is the dot product of this one and the template made τ bins later.
    /// </summary>
    public Harmonics CorrelatedWith(Harmonics template)
    {
        var correlation = new Harmonics(binCount);
        for (int k = 1; k <= Count; k++)
        {
            correlation._values[k] = _values[k] * Complex.Conjugate(template._values[k]);
        }

        return correlation.Scale(Math.Sqrt(binCount / 2.0));
    }

    /// <summary>A copy, made later by some bins.</summary>
    public Harmonics Delayed(double bins) => Copy().Delay(bins);

    public Harmonics Copy() => new Harmonics(binCount).Set(this);

    // The rest change the harmonics in place, and return them so that calls can be chained.
    public Harmonics Set(Harmonics other)
    {
        other._values.CopyTo(_values, 0);
        return this;
    }

    public Harmonics Scale(double factor)
    {
        DoubleRows.Scale(Parts, factor);
        return this;
    }

    public Harmonics Add(Harmonics other, double factor)
    {
        DoubleRows.Add(Parts, other.Parts, factor);
        return this;
    }

    /// <summary>Makes the profile later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Harmonics Delay(double bins)
    {
        Complex step = Complex.FromPolarCoordinates(1, -2 * Math.PI * bins / binCount);
        Complex turn = step;
        for (int k = 1; k < _values.Length; k++)
        {
            _values[k] *= turn;
            turn *= step;
        }

        return this;
    }

    /// <summary>Replaces the profile by its slope per bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Harmonics Differentiate()
    {
        double fundamental = 2 * Math.PI / binCount;
        for (int k = 1; k < _values.Length; k++)
        {
            double frequency = k * fundamental;
            _values[k] = new Complex(-frequency * _values[k].Imaginary, frequency * _values[k].Real);
        }

        return this;
    }
}
