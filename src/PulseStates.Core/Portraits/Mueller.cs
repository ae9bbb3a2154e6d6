using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>
/// A 4 × 4 matrix on Stokes parameters. A Jones matrix acts as a gain times a Lorentz transformation: a boost
/// (unequal gains, or feeds that are not orthogonal) and a rotation of (Q, U, V). For total intensity only [0, 0]
/// is used.
/// </summary>
internal struct Mueller
{
    private Elements _elements;

    public static Mueller Identity { get; } = Diagonal(1, 1, 1, 1);

    /// <summary>
    /// The ways that a Jones matrix can change: its gain, boosts along Q, U and V, and rotations about them.
    /// </summary>
    public static Mueller[] Generators { get; } =
        [Identity, Pair(0, 1, 1), Pair(0, 2, 1), Pair(0, 3, 1), Pair(3, 2, -1), Pair(1, 3, -1), Pair(2, 1, -1)];

    /// <summary>Of a Jones matrix's Mueller matrix: the modulus of that matrix's determinant.</summary>
    public readonly double Gain => Math.Sqrt(Math.Max(0, this[0, 0] * this[0, 0] - LeakagePower));

    /// <summary>The sum of the squares of what Q, U and V add to the total intensity.</summary>
    public readonly double LeakagePower => this[0, 1] * this[0, 1] + this[0, 2] * this[0, 2] + this[0, 3] * this[0, 3];

    public readonly Mueller Transpose
    {
        get
        {
            Mueller transpose = default;
            for (int i = 0; i < 16; i++)
            {
                transpose[i % 4, i / 4] = _elements[i];
            }

            return transpose;
        }
    }

    /// <summary>Of a Jones matrix's Mueller matrix: η Mᵀ η / gain², with Minkowski's metric η.</summary>
    public readonly Mueller Inverse
    {
        get
        {
            Mueller metric = Diagonal(1, -1, -1, -1);
            return 1 / (Gain * Gain) * (metric * Transpose * metric);
        }
    }

    public double this[int row, int column]
    {
        readonly get => _elements[4 * row + column];
        set => _elements[4 * row + column] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mueller operator +(in Mueller a, in Mueller b)
    {
        Mueller sum = a;
        for (int i = 0; i < 16; i++)
        {
            sum._elements[i] += b._elements[i];
        }

        return sum;
    }

    public static Mueller operator -(in Mueller a, in Mueller b) => a + -1 * b;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mueller operator *(double factor, in Mueller matrix)
    {
        Mueller product = matrix;
        for (int i = 0; i < 16; i++)
        {
            product._elements[i] *= factor;
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mueller operator *(in Mueller a, in Mueller b)
    {
        Mueller product = default;
        for (int row = 0; row < 4; row++)
        {
            for (int column = 0; column < 4; column++)
            {
                product[row, column] = a[row, 0] * b[0, column] + a[row, 1] * b[1, column]
                    + a[row, 2] * b[2, column] + a[row, 3] * b[3, column];
            }
        }

        return product;
    }

    public static Mueller Diagonal(double i, double q, double u, double v) =>
        new() { [0, 0] = i, [1, 1] = q, [2, 2] = u, [3, 3] = v };

    /// <summary>Σ amounts[j]·Generators[first + j].</summary>
    public static Mueller Combine(ReadOnlySpan<double> amounts, int first = 0)
    {
        Mueller sum = default;
        for (int j = 0; j < amounts.Length; j++)
        {
            sum += amounts[j] * Generators[first + j];
        }

        return sum;
    }

    /// <param name="rapidities">Along Q, U and V.</param>
    public static Mueller Boost(ReadOnlySpan<double> rapidities)
    {
        double rapidity = Length(rapidities);
        Mueller unit = rapidity > 0 ? 1 / rapidity * Combine(rapidities, 1) : default;
        return Identity + Math.Sinh(rapidity) * unit + (Math.Cosh(rapidity) - 1) * (unit * unit);
    }

    /// <param name="angles">About Q, U and V, in radians.</param>
    public static Mueller Rotation(ReadOnlySpan<double> angles)
    {
        double angle = Length(angles);
        Mueller unit = angle > 0 ? 1 / angle * Combine(angles, 4) : default;
        return Identity + Math.Sin(angle) * unit + (1 - Math.Cos(angle)) * (unit * unit);
    }

    /// <summary>[p, q]: the dot product of left[p] and right[q].</summary>
    public static Mueller Products(Harmonics[] left, Harmonics[] right)
    {
        Mueller products = default;
        for (int p = 0; p < left.Length; p++)
        {
            for (int q = 0; q < right.Length; q++)
            {
                products[p, q] = left[p].Dot(right[q]);
            }
        }

        return products;
    }

    /// <summary>The sum of the products of their elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double Dot(in Mueller other)
    {
        double sum = 0;
        for (int i = 0; i < 16; i++)
        {
            sum += _elements[i] * other._elements[i];
        }

        return sum;
    }

    /// <summary>New profiles, [Stokes], mixed by this matrix.</summary>
    public readonly Harmonics[] Apply(Harmonics[] profiles)
    {
        var mixed = new Harmonics[profiles.Length];
        for (int stokes = 0; stokes < mixed.Length; stokes++)
        {
            mixed[stokes] = Apply(profiles, stokes);
        }

        return mixed;
    }

    /// <summary>One of them.</summary>
    public readonly Harmonics Apply(Harmonics[] profiles, int stokes)
    {
        var mixed = new Harmonics(profiles[0].BinCount);
        for (int other = 0; other < profiles.Length; other++)
        {
            mixed.Add(profiles[other], this[stokes, other]);
        }

        return mixed;
    }

    private static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(DoubleRows.Dot(vector, vector));

    private static Mueller Pair(int row, int column, double mirrored) =>
        new() { [row, column] = 1, [column, row] = mirrored };

    [InlineArray(16)]
    private struct Elements
    {
        private double _first;
    }
}
