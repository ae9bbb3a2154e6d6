using System.Runtime.CompilerServices;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>
/// The kernel of <see cref="GriddedSum"/>: φ(z) = I₀(β·√(1 − (2z/w)²)), with z in points of the grid.
/// </summary>
internal static class KaiserBessel
{
    /// <summary>
    /// w is the most that eight taps cover at any offset. β gives the least error on a grid twice as fine as the bins:
    /// 5 parts in 10⁷ of a harmonic's amplitude as an rms, and 2.2 in 10⁶ at most.
    /// </summary>
    private const double Width = 7, Beta = 16.3;

    /// <summary>I₀(β√t) = Σ (β²t/4)ⁿ/(n!)², to single precision.</summary>
    private const int TermCount = 22;

    /// <summary>A factor on the kernel that brings its peak near 1.</summary>
    private const double Norm = 1e-6;

    private static readonly float[] Terms = Series();

    /// <summary>
    /// Beyond |z| = w/2 the series goes on as J₀, which is under 10⁻⁶ of the peak and does no harm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T At<T>(T z)
        where T : unmanaged, ILanes<T>
    {
        float[] terms = Terms;
        T t = T.MultiplySubtract(z * T.All((float)(4 / (Width * Width))), z, T.All(1));
        T sum = default;
        for (int n = terms.Length - 1; n >= 0; n--)
        {
            sum = T.MultiplyAdd(sum, t, T.All(terms[n]));
        }

        return sum;
    }

    /// <summary>Its Fourier transform, w·sinh(r)/r with r² = β² − (πwν)².</summary>
    /// <param name="frequency">ν, in cycles for each point of the grid.</param>
    public static double Transform(double frequency)
    {
        double r = Math.Sqrt(Beta * Beta - Math.Pow(Math.PI * Width * frequency, 2));
        return Norm * Width * Math.Sinh(r) / r;
    }

    private static float[] Series()
    {
        var terms = new float[TermCount];
        double term = Norm;
        for (int n = 1; n <= TermCount; n++)
        {
            terms[n - 1] = (float)term;
            term *= Beta * Beta / (4.0 * n * n);
        }

        return terms;
    }
}
