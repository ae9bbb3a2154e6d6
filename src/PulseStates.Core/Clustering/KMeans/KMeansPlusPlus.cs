using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>
/// Greedy k-means++: each new centre is the best of a few points, drawn by their squared distance from the centres so
/// far.
/// </summary>
internal sealed class KMeansPlusPlus
{
    private readonly WeightedPoints _sample;

    /// <summary>[point]: the running sum of the chances of being drawn.</summary>
    private readonly double[] _cumulativeChances;

    // [point]: the squared distance to the nearest centre: so far, with the candidate, and with the best candidate.
    private float[] _nearest;
    private float[] _withCandidate;
    private float[] _withBest;

    private SeededRandom _random;

    private KMeansPlusPlus(WeightedPoints sample, SeededRandom random)
    {
        _sample = sample;
        _random = random;
        _cumulativeChances = new double[sample.Count];
        _nearest = new float[sample.Points.PaddedCount];
        _withCandidate = new float[_nearest.Length];
        _withBest = new float[_nearest.Length];

        // The first centre is drawn by weight alone.
        Array.Fill(_nearest, 1);
        SetChances();
        Array.Fill(_nearest, float.PositiveInfinity);
    }

    public static Vector4[] Seed(WeightedPoints sample, int clusterCount, SeededRandom random, RunContext context)
    {
        var seeding = new KMeansPlusPlus(sample, random);
        int candidateCount = 2 + (int)Math.Log(clusterCount);
        var centres = new Vector4[clusterCount];
        for (int cluster = 0; cluster < clusterCount; cluster++)
        {
            context.Token.ThrowIfCancellationRequested();
            centres[cluster] = seeding.AddCentre(cluster == 0 ? 1 : candidateCount);
        }

        return centres;
    }

    private Vector4 AddCentre(int candidateCount)
    {
        Vector4 best = default;
        double leastInertia = double.PositiveInfinity;
        for (int attempt = 0; attempt < candidateCount; attempt++)
        {
            Vector4 candidate = Draw();
            double inertia = InertiaWith(candidate);
            if (inertia < leastInertia)
            {
                leastInertia = inertia;
                best = candidate;
                (_withBest, _withCandidate) = (_withCandidate, _withBest);
            }
        }

        (_nearest, _withBest) = (_withBest, _nearest);
        SetChances();
        return best;
    }

    private Vector4 Draw()
    {
        int found = Array.BinarySearch(_cumulativeChances, _random.NextDouble() * _cumulativeChances[^1]);
        return _sample.Points[found < 0 ? ~found : found];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double InertiaWith(Vector4 candidate)
    {
        _sample.Points.SquaredDistances(candidate, 0, _withCandidate);
        for (int point = 0; point < _nearest.Length; point += Vector<float>.Count)
        {
            Vector<float> nearer = Vector.MinNative(Simd.Load(_withCandidate, point), Simd.Load(_nearest, point));
            nearer.CopyTo(_withCandidate, point);
        }

        return _sample.WeightedSum(0, _withCandidate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetChances()
    {
        float[] weights = _sample.Weights;
        double sum = 0;
        for (int point = 0; point < weights.Length; point++)
        {
            sum += weights[point] * _nearest[point];
            _cumulativeChances[point] = sum;
        }
    }
}
