using System.Numerics;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.MeanShift;

/// <summary>Mean Shift with a flat kernel: every pulse climbs to a peak of the density, and joins the nearest peak that is kept.</summary>
internal sealed class MeanShiftClusterer : IClusterer
{
    private const int Size = PointSet.BlockSize;
    private const double BandwidthQuantile = 0.3;

    /// <summary>With twice as many pulses the default bandwidth is a mean over an even spread of them, good to about 0.1 %.</summary>
    private const int BandwidthQueries = 10_000;

    public string[] Settings => [nameof(ClusteringOptions.Bandwidth)];

    public IReadOnlyList<Partition> Cluster(PointSet points, ClusteringOptions options, RunContext context)
    {
        var index = new BlockIndex(points, context);
        double bandwidth = options.Bandwidth ?? EstimateBandwidth(index, context);
        Vector4[] centres = DistinctPeaks(PeakClimber.Climb(index, bandwidth, context), bandwidth, context);
        var labels = new int[points.PaddedCount];
        Workers.For(labels.Length / Size, context, block => NearestCentre.Find(points, block * Size, centres, labels.AsSpan(block * Size, Size), stackalloc float[Size]));
        return
        [
            new Partition(labels[..points.Count], options with { Bandwidth = bandwidth })
            {
                IfOneCluster = Invariant($"Try a Bandwidth below {bandwidth:G3}, or KMeans, which also divides a single cloud."),
            },
        ];
    }

    private static double EstimateBandwidth(BlockIndex index, RunContext context)
    {
        int rank = Math.Max(1, (int)(index.Count * BandwidthQuantile)), stride = Math.Max(1, index.Count / BandwidthQueries);
        double bandwidth = NeighborDistances.Find(index, [rank], float.MaxValue, context, stride)[0].Average(distance => Math.Sqrt(distance));
        if (bandwidth == 0)
        {
            context.Warn("The pulses are too few or too alike to estimate a bandwidth from, so it is 1 standard deviation. Set Bandwidth to choose another.");
        }

        return bandwidth > 0 ? bandwidth : 1;
    }

    /// <summary>Keeps the peaks, fullest first, that lie more than a bandwidth from every one kept before.</summary>
    private static Vector4[] DistinctPeaks(List<Climber> climbers, double bandwidth, RunContext context)
    {
        Vector4[] peaks = [.. climbers.Distinct()
            .OrderByDescending(peak => (peak.Neighbors, peak.Position.X, peak.Position.Y, peak.Position.Z, peak.Position.W))
            .Select(peak => peak.Position)];
        var set = new PointSet(peaks.Length);
        for (int peak = 0; peak < peaks.Length; peak++)
        {
            set[peak] = peaks[peak];
        }

        var index = new BlockIndex(set, context);
        var (covered, near, gaps, radius) = (new ulong[index.BlockCount], new int[index.BlockCount], index.NewGaps(), PointSet.Squared(bandwidth));
        List<Vector4> kept = [];
        foreach (int slot in index.Slots.Where(slot => ((covered[slot / Size] >> (slot % Size)) & 1) == 0))
        {
            context.Token.ThrowIfCancellationRequested();
            kept.Add(index.Points[slot]);
            foreach (int block in near.AsSpan(0, index.BlocksNear(kept[^1], radius, near, gaps)))
            {
                covered[block] |= index.Within(block, kept[^1], radius);
            }
        }

        return [.. kept];
    }
}
