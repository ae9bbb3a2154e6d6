namespace PulseStates.Core.Numerics;

/// <summary>Geometry of profiles and filters. Each method gives a new array.</summary>
internal static class Vectors
{
    public static double Dot(double[] a, double[] b) => DoubleRows.Dot(a, b);

    public static double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));

    public static double[] Scaled(double[] vector, double factor) => Array.ConvertAll(vector, value => factor * value);

    /// <summary>a + factor·b.</summary>
    public static double[] Plus(double[] a, double[] b, double factor = 1)
    {
        double[] sum = [.. a];
        DoubleRows.Add(sum, b, factor);
        return sum;
    }

    /// <summary>Less its mean.</summary>
    public static double[] Centred(double[] vector)
    {
        double mean = vector.Average();
        return Array.ConvertAll(vector, value => value - mean);
    }

    /// <summary>Zeros stay zeros.</summary>
    public static double[] Unit(double[] vector) => Scaled(vector, 1 / Math.Max(1e-150, Length(vector)));

    /// <summary>Σ(value − mean)².</summary>
    public static double SquaresAboutMean(double[] values) => Math.Pow(Length(Centred(values)), 2);

    /// <summary>
    /// The part of a vector that is at right angles to all the others, which need not be independent.
    /// </summary>
    public static double[] Without(double[] vector, params double[][] others)
    {
        var basis = new List<double[]>();
        foreach (double[] other in others)
        {
            double[] rest = basis.Aggregate(other, Reject);
            if (Length(rest) > 1e-9 * Length(other))
            {
                basis.Add(Unit(rest));
            }
        }

        return basis.Aggregate(vector, Reject);
    }

    public static float[] ToSingle(double[] vector) => Array.ConvertAll(vector, value => (float)value);

    private static double[] Reject(double[] vector, double[] unit) => Plus(vector, unit, -Dot(vector, unit));
}
