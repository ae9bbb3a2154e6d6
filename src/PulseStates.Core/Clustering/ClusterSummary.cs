using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering;

/// <summary>The size, brightness and spread of the clusters of one partition.</summary>
internal sealed class ClusterSummary
{
    private readonly double[] _amplitudeSums;

    /// <param name="amplitudes">[row of the observation].</param>
    /// <param name="labels">[point]; negative for a point in no cluster.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClusterSummary(StandardizedFeatures scaled, double[] amplitudes, int[] labels)
    {
        int count = Math.Max(0, labels.Max() + 1);
        Sizes = new int[count];
        _amplitudeSums = new double[count];
        var sums = new PointSum[count];
        double squares = 0;
        for (int point = 0; point < labels.Length; point++)
        {
            int label = labels[point];
            if (label >= 0)
            {
                Vector4 position = scaled.Points[point];
                Sizes[label]++;
                _amplitudeSums[label] += amplitudes[scaled.Rows[point]];
                sums[label].Add(position, 1);
                squares += PointSum.SquaredLength(position);
            }
        }

        // Σ|x − mean|² = Σ|x|² − n|mean|² in each cluster.
        double squaresOfMeans = Occupied.Sum(cluster => sums[cluster].SquaresOfMean);
        Inertia = Math.Max(0, squares - squaresOfMeans);
    }

    public int[] Sizes { get; }

    public double Inertia { get; }

    public IEnumerable<int> Occupied => Enumerable.Range(0, Sizes.Length).Where(cluster => Sizes[cluster] > 0);

    public double MeanAmplitude(int cluster) => _amplitudeSums[cluster] / Sizes[cluster];
}
