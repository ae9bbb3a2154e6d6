using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>All the pulses, or a sample that stands for them.</summary>
/// <param name="Weights">[point]: how many pulses it stands for.</param>
internal sealed record WeightedPoints(PointSet Points, float[] Weights)
{
    public int Count => Points.Count;

    public static WeightedPoints All(PointSet points) => new(points, [.. Enumerable.Repeat(1f, points.Count)]);

    /// <summary>
    /// Σ weight·value over the points from <paramref name="first"/> on. Values past the last are ignored.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WeightedSum(int first, ReadOnlySpan<float> values)
    {
        ReadOnlySpan<float> weights = Weights.AsSpan(first, Math.Min(values.Length, Count - first));
        Vector<double> sums = default;
        int i = 0;
        for (; i <= weights.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> products = Vector.Create(weights[i..]) * Vector.Create(values[i..]);
            sums += Vector.WidenLower(products) + Vector.WidenUpper(products);
        }

        double sum = Vector.Sum(sums);
        for (; i < weights.Length; i++)
        {
            sum += weights[i] * values[i];
        }

        return sum;
    }

    /// <summary>
    /// About <paramref name="size"/> points whose weighted inertia estimates that of all. Half of the chance of being
    /// drawn goes by squared distance from the mean, so the few giant pulses that deserve a cluster are always in it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WeightedPoints Sample(int size, SeededRandom random)
    {
        if (Count <= 2L * size)
        {
            return this;
        }

        double squares = double.Epsilon;
        for (int point = 0; point < Count; point++)
        {
            squares += PointSet.SquaredDistance(Points[point], Vector4.Zero);
        }

        List<int> drawn = [];
        List<float> weights = [];
        for (int point = 0; point < Count; point++)
        {
            double shareOfSquares = PointSet.SquaredDistance(Points[point], Vector4.Zero) / squares;
            double chance = 0.5 * size * (1.0 / Count + shareOfSquares);
            if (random.NextDouble() < chance)
            {
                drawn.Add(point);
                weights.Add((float)Math.Max(1, 1 / chance));
            }
        }

        return new WeightedPoints(Points.Select([.. drawn]), [.. weights]);
    }
}
