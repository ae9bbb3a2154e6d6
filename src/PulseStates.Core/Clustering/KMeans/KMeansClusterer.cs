using System.Numerics;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>
/// K-means, best of three. The three starts are the best of several k-means++ seedings on a small sample, since three
/// blind ones can all end some percent above the least inertia. They converge on a larger sample, and the winner on
/// all.
/// </summary>
internal sealed class KMeansClusterer : IClusterer
{
    /// <summary>The paper's case study.</summary>
    private const int DefaultClusterCount = 7;

    private const int Seedings = 10;
    private const int Starts = 3;
    private const int SmallSampleSize = 3000;
    private const int LargeSampleSize = 24000;

    /// <summary>A sample with fewer points than this for each cluster gives way to a larger one.</summary>
    private const long LeastPointsPerCluster = 50;

    public string[] Settings => [nameof(ClusteringOptions.ClusterCount)];

    public IReadOnlyList<Partition> Cluster(PointSet points, ClusteringOptions options, RunContext context)
    {
        int[] counts = Feasible(options.ClusterCount ?? [DefaultClusterCount], points.Count, context);
        int seed = options.Seed ?? 0;

        // Nothing that is drawn depends on the other counts, so one k alone gives the labels that it has in a sweep.
        var all = WeightedPoints.All(points);
        WeightedPoints small = all.Sample(SmallSampleSize, new SeededRandom(seed, 0, 0));
        WeightedPoints large = all.Sample(LargeSampleSize, new SeededRandom(seed, 0, 1));

        var partitions = new Partition[counts.Length];
        int[] hardestFirst = [.. Enumerable.Range(0, counts.Length).OrderByDescending(index => counts[index])];
        int done = 0;
        Workers.For(counts.Length, context, job =>
        {
            int index = hardestFirst[job];
            int[] labels = Fit(counts[index], seed, small, large, all, context);
            partitions[index] = new Partition(labels, options with { ClusterCount = [counts[index]], Seed = seed });
            context.Progress("K-means", Interlocked.Increment(ref done) / (double)counts.Length);
        });
        return partitions;
    }

    private static int[] Fit(
        int clusterCount, int seed, WeightedPoints small, WeightedPoints large, WeightedPoints all, RunContext context)
    {
        bool IsEnough(WeightedPoints sample) => sample.Count >= LeastPointsPerCluster * clusterCount;
        WeightedPoints startSample = IsEnough(large) ? large : all;
        WeightedPoints seedSample = IsEnough(small) ? small : startSample;

        var seedings = new Vector4[Seedings][];
        for (int i = 0; i < Seedings; i++)
        {
            var random = new SeededRandom(seed, clusterCount, i);
            seedings[i] = KMeansPlusPlus.Seed(seedSample, clusterCount, random, context);
            Lloyd.Converge(seedSample, seedings[i], context);
        }

        Vector4[][] starts = [.. seedings.OrderBy(centres => Lloyd.Inertia(startSample, centres)).Take(Starts)];
        foreach (Vector4[] centres in starts)
        {
            Lloyd.Converge(startSample, centres, context);
        }

        Vector4[] winner = starts.MinBy(centres => Lloyd.Inertia(all, centres))!;
        return Lloyd.Converge(all, winner, context);
    }

    private static int[] Feasible(int[] asked, int pulseCount, RunContext context)
    {
        int[] counts = [.. asked.Distinct().Where(count => count <= pulseCount)];
        if (counts.Length == 0)
        {
            string fault = Invariant($"has {pulseCount} usable pulses, too few for {asked.Min()} clusters.");
            throw new PulseStatesException("TooFewPulses", $"{fault} Lower ClusterCount.");
        }

        if (asked.Max() > pulseCount)
        {
            string tooMany = $"ClusterCount {string.Join(", ", asked.Except(counts))}";
            context.Warn(Invariant($"There are only {pulseCount} usable pulses, so {tooMany} is left out."));
        }

        return counts;
    }
}
