using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>Greedy k-means++: each new centre is the best of a few points drawn by their squared distance from the centres so far.</summary>
internal static class KMeansPlusPlus
{
    public static Vector4[] Seed(WeightedPoints sample, int clusterCount, SeededRandom random, RunContext context)
    {
        int padded = sample.Points.PaddedCount, trials = 2 + (int)Math.Log(clusterCount);
        float[] nearest = new float[padded], trial = new float[padded], best = new float[padded];
        var cumulative = new double[sample.Count];
        var centres = new Vector4[clusterCount];
        Array.Fill(nearest, 1);
        Accumulate(sample.Weights, nearest, cumulative);
        Array.Fill(nearest, float.PositiveInfinity);
        for (int cluster = 0; cluster < clusterCount; cluster++)
        {
            context.Token.ThrowIfCancellationRequested();
            double leastInertia = double.PositiveInfinity;
            for (int attempt = 0; attempt < (cluster == 0 ? 1 : trials); attempt++)
            {
                int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
                Vector4 candidate = sample.Points[found < 0 ? ~found : found];
                sample.Points.SquaredDistances(candidate, 0, trial);
                double inertia = KeepNearer(sample.Weights, nearest, trial);
                if (inertia < leastInertia)
                {
                    (leastInertia, centres[cluster], best, trial) = (inertia, candidate, trial, best);
                }
            }

            (nearest, best) = (best, nearest);
            Accumulate(sample.Weights, nearest, cumulative);
        }

        return centres;
    }

    /// <summary>Lowers each trial distance to the nearest so far, and returns their weighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double KeepNearer(float[] weights, float[] nearest, float[] trial)
    {
        double sum = 0;
        for (int point = 0; point < weights.Length; point++)
        {
            sum += weights[point] * (trial[point] = float.MinNative(trial[point], nearest[point]));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(float[] weights, float[] distances, double[] cumulative)
    {
        double sum = 0;
        for (int point = 0; point < weights.Length; point++)
        {
            cumulative[point] = sum += weights[point] * distances[point];
        }
    }
}
