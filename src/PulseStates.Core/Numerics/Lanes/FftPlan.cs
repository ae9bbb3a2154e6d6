namespace PulseStates.Core.Numerics.Lanes;

/// <summary>The tables of a complex transform by decimation in frequency.</summary>
internal sealed class FftPlan
{
    public FftPlan(int length)
    {
        Radices = Factor(length);
        Roots = RootsOfUnity(length, length, scale: 1);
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

    /// <summary>Of each pass: fours, then odd primes, then at most one two.</summary>
    public int[] Radices { get; }

    /// <summary>exp(−2πi·j/length), real and imaginary in turn.</summary>
    public float[] Roots { get; }

    /// <summary>[k]: where the real part of harmonic k is left, which is at its digits reversed.</summary>
    public int[] Positions { get; }

    /// <summary>scale·exp(−2πi·j/length) for the first so many j, real and imaginary in turn.</summary>
    public static float[] RootsOfUnity(int length, int count, double scale)
    {
        var roots = new float[2 * count];
        for (int j = 0; j < count; j++)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * j / length);
            roots[2 * j] = (float)(scale * cos);
            roots[2 * j + 1] = (float)(scale * sin);
        }

        return roots;
    }

    private static int[] Factor(int length)
    {
        var radices = new List<int>();
        for (; length % 4 == 0; length /= 4)
        {
            radices.Add(4);
        }

        bool isEven = length % 2 == 0;
        length /= isEven ? 2 : 1;
        for (int prime = 3; length > 1; prime += 2)
        {
            for (; length % prime == 0; length /= prime)
            {
                radices.Add(prime);
            }
        }

        if (isEven)
        {
            radices.Add(2);
        }

        return radices.ToArray();
    }
}
