using System.Numerics;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>
/// K-means, best of three. The three starts are the best of several k-means++ seedings on a small sample, since three blind
/// ones can all end some percent above the least inertia. They converge on a larger sample, and the winner on all pulses.
/// </summary>
internal sealed class KMeansClusterer : IClusterer
{
    /// <summary>The paper's case study.</summary>
    private const int DefaultClusterCount = 7;

    private const int Seedings = 10, Starts = 3;
    private const int SmallSample = 3000, LargeSample = 24000;

    public string[] Settings => [nameof(ClusteringOptions.ClusterCount)];

    public IReadOnlyList<Partition> Cluster(PointSet points, ClusteringOptions options, RunContext context)
    {
        int[] counts = Feasible(options.ClusterCount ?? [DefaultClusterCount], points.Count, context);
        int seed = options.Seed ?? 0;

        // Nothing that is drawn depends on the other counts, so one k alone gives the labels that it has in a sweep.
        var all = WeightedPoints.All(points);
        WeightedPoints small = all.Sample(SmallSample, new SeededRandom(seed, 0, 0)), large = all.Sample(LargeSample, new SeededRandom(seed, 0, 1));
        var partitions = new Partition[counts.Length];
        int[] hardestFirst = [.. Enumerable.Range(0, counts.Length).OrderByDescending(index => counts[index])];
        int done = 0;
        Workers.For(counts.Length, context, job =>
        {
            int index = hardestFirst[job], count = counts[index];
            int[] labels = Fit(count, seed, [Enough(small, count) ?? Enough(large, count) ?? all, Enough(large, count) ?? all, all], context);
            partitions[index] = new Partition(labels, options with { ClusterCount = [count], Seed = seed });
            context.Progress("K-means", Interlocked.Increment(ref done) / (double)counts.Length);
        });
        return partitions;
    }

    private static WeightedPoints? Enough(WeightedPoints sample, int clusterCount) => sample.Count >= 50L * clusterCount ? sample : null;

    /// <param name="stages">The points to seed on, to run the starts on, and to finish on.</param>
    private static int[] Fit(int clusterCount, int seed, WeightedPoints[] stages, RunContext context)
    {
        Vector4[] Converged(Vector4[] centres, WeightedPoints sample)
        {
            Lloyd.Converge(sample, centres, context);
            return centres;
        }

        Vector4[] best = Enumerable.Range(0, Seedings)
            .Select(seeding => Converged(KMeansPlusPlus.Seed(stages[0], clusterCount, new SeededRandom(seed, clusterCount, seeding), context), stages[0]))
            .OrderBy(centres => Lloyd.Inertia(stages[1], centres))
            .Take(Starts)
            .Select(centres => Converged(centres, stages[1]))
            .MinBy(centres => Lloyd.Inertia(stages[2], centres))!;
        return Lloyd.Converge(stages[2], best, context);
    }

    private static int[] Feasible(int[] asked, int pulseCount, RunContext context)
    {
        int[] counts = [.. asked.Distinct().Where(count => count <= pulseCount)];
        if (counts.Length == 0)
        {
            throw new PulseStatesException("TooFewPulses", Invariant($"has {pulseCount} usable pulses, too few for {asked.Min()} clusters. Lower ClusterCount."));
        }

        if (asked.Max() > pulseCount)
        {
            context.Warn(Invariant($"There are only {pulseCount} usable pulses, so ClusterCount {string.Join(", ", asked.Except(counts))} is left out."));
        }

        return counts;
    }
}
