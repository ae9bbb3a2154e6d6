using System.Numerics;

namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The tables of a complex transform by decimation in frequency.</summary>
internal sealed class FftPlan
{
    public FftPlan(int length)
    {
        Radices = Factor(length);
        Roots = RootsOfUnity(length, length, scale: 1);
        Twiddles = new float[Radices.Length][];
        for (int pass = 0, span = length; pass < Radices.Length; span /= Radices[pass++])
        {
            Twiddles[pass] = TwiddlesOf(span, Radices[pass], length / span);
        }

        Positions = new int[length];
        for (int k = 0; k < length; k++)
        {
            int rest = k, span = length;
            foreach (int radix in Radices)
            {
                span /= radix;
                Positions[k] += 2 * span * (rest % radix);
                rest /= radix;
            }
        }
    }

    /// <summary>Of each pass: odd primes, then fours, then eights; a two only if the length has no other.</summary>
    public int[] Radices { get; }

    /// <summary>exp(−2πi·j/length), real and imaginary in turn.</summary>
    public float[] Roots { get; }

    /// <summary>[pass][butterfly j, output k from 1, real or imaginary]: exp(−2πi·jk/span).</summary>
    public float[][] Twiddles { get; }

    /// <summary>[k]: where the real part of harmonic k is left, which is at its digits reversed.</summary>
    public int[] Positions { get; }

    /// <summary>scale·exp(−2πi·j/length) for the first so many j, real and imaginary in turn.</summary>
    public static float[] RootsOfUnity(int length, int count, double scale)
    {
        var roots = new float[2 * count];
        for (int j = 0; j < count; j++)
        {
            var (sin, cos) = Math.SinCos(-2 * Math.PI * j / length);
            roots[2 * j] = (float)(scale * cos);
            roots[2 * j + 1] = (float)(scale * sin);
        }

        return roots;
    }

    private static int[] Factor(int length)
    {
        int twos = BitOperations.TrailingZeroCount(length);
        var radices = new List<int>();
        for (int prime = 3, odd = length >> twos; odd > 1; prime += 2)
        {
            for (; odd % prime == 0; odd /= prime)
            {
                radices.Add(prime);
            }
        }

        while (twos > 0)
        {
            // Eights take the fewest passes, and two fours do better than an eight and a two.
            int taken = twos % 3 == 0 ? 3 : Math.Min(twos, 2);
            radices.Add(1 << taken);
            twos -= taken;
        }

        return radices.ToArray();
    }

    /// <param name="span">The length of the transforms that the pass divides.</param>
    /// <param name="count">How many of them there are.</param>
    private float[] TwiddlesOf(int span, int radix, int count)
    {
        var twiddles = new float[2 * (span / radix) * (radix - 1)];
        for (int j = 0, at = 0; j < span / radix; j++)
        {
            for (int k = 1; k < radix; k++, at += 2)
            {
                twiddles[at] = Roots[2 * j * k * count];
                twiddles[at + 1] = Roots[2 * j * k * count + 1];
            }
        }

        return twiddles;
    }
}
