using System.Numerics;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.MeanShift;

/// <summary>
/// Mean Shift with a flat kernel: every pulse climbs to a peak of the density, and joins the nearest one kept.
/// </summary>
internal sealed class MeanShiftClusterer : IClusterer
{
    private const int Size = PointSet.BlockSize;
    private const double BandwidthQuantile = 0.3;

    /// <summary>
    /// With twice as many pulses, the default bandwidth is a mean over some of them, good to about 0.1 %.
    /// </summary>
    private const int BandwidthQueries = 10_000;

    public string[] Settings => [nameof(ClusteringOptions.Bandwidth)];

    public IReadOnlyList<Partition> Cluster(PointSet points, ClusteringOptions options, RunContext context)
    {
        var index = new BlockIndex(points, context);
        double bandwidth = options.Bandwidth ?? EstimateBandwidth(index, context);
        List<Climber> climbers = PeakClimber.Climb(index, bandwidth, context);
        Vector4[] peaks = DistinctPeaks(FullestFirst(climbers), bandwidth, context);
        int[] labels = LabelByNearest(points, peaks, context);
        string narrower = Invariant($"a Bandwidth below {bandwidth:G3}");
        string advice = $"Try {narrower}, or KMeans, which also divides a single cloud.";
        return [new Partition(labels, options with { Bandwidth = bandwidth }) { IfOneCluster = advice }];
    }

    /// <summary>The mean distance within which a pulse has a set share of the others.</summary>
    private static double EstimateBandwidth(BlockIndex index, RunContext context)
    {
        int rank = Math.Max(1, (int)(index.Count * BandwidthQuantile));
        int stride = Math.Max(1, index.Count / BandwidthQueries);
        float[] squaredDistances = NeighborDistances.Find(index, [rank], float.MaxValue, context, stride)[0];
        double bandwidth = squaredDistances.Average(squared => Math.Sqrt(squared));
        if (bandwidth > 0)
        {
            return bandwidth;
        }

        context.Warn(
            "The pulses are too few or too alike to estimate a bandwidth from, so it is 1 standard deviation. " +
            "Set Bandwidth to choose another.");
        return 1;
    }

    /// <summary>Where the kernels came to rest. Ties go by position, as in scikit-learn.</summary>
    private static PointSet FullestFirst(List<Climber> climbers)
    {
        static (int, float, float, float, float) Rank(Climber peak) =>
            (peak.Neighbors, peak.Position.X, peak.Position.Y, peak.Position.Z, peak.Position.W);

        Climber[] ranked = [.. climbers.Distinct().OrderByDescending(Rank)];
        var peaks = new PointSet(ranked.Length);
        for (int peak = 0; peak < ranked.Length; peak++)
        {
            peaks[peak] = ranked[peak].Position;
        }

        return peaks;
    }

    /// <summary>Keeps the peaks that lie more than a bandwidth from every one kept before.</summary>
    private static Vector4[] DistinctPeaks(PointSet peaks, double bandwidth, RunContext context)
    {
        var index = new BlockIndex(peaks, context);
        var search = new BlockSearch(index);
        float radius = PointSet.Squared(bandwidth);
        var covered = new ulong[index.BlockCount];
        List<Vector4> kept = [];
        foreach (int slot in index.Slots)
        {
            if ((covered[slot / Size] & BlockIndex.Bit(slot)) != 0)
            {
                continue;
            }

            context.Token.ThrowIfCancellationRequested();
            Vector4 peak = index.Points[slot];
            kept.Add(peak);
            foreach (int block in search.Near(peak, radius))
            {
                covered[block] |= index.Within(block, peak, radius);
            }
        }

        return [.. kept];
    }

    private static int[] LabelByNearest(PointSet points, Vector4[] peaks, RunContext context)
    {
        var labels = new int[points.PaddedCount];
        Workers.For(labels.Length / Size, context, block =>
        {
            Span<float> distances = stackalloc float[Size];
            NearestCentre.Find(points, block * Size, peaks, labels.AsSpan(block * Size, Size), distances);
        });
        return labels[..points.Count];
    }
}
