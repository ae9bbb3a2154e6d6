using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Density;

/// <summary>DBSCAN (Ester et al. 1996) on bit masks of blocks, so that no neighborhood is ever kept.</summary>
internal sealed class DbscanClusterer : DensityClusterer
{
    private const int Size = PointSet.BlockSize;

    public override string[] Settings =>
    [
        nameof(ClusteringOptions.ClusterCount), nameof(ClusteringOptions.Epsilon), nameof(ClusteringOptions.MinSamples),
    ];

    protected override string IfOneCluster =>
        "Try a smaller Epsilon, a ClusterCount to search for, or KMeans, which also divides a single cloud.";

    protected override string IfOnlyNoise => "Try a larger Epsilon or a smaller MinSamples.";

    protected override int[] Label(BlockIndex index, ClusteringOptions settings, RunContext context)
    {
        float radius = PointSet.Squared(settings.Epsilon!.Value);
        int minSamples = (int)settings.MinSamples!;
        var cores = new ulong[index.BlockCount];
        BlockSearch[] searches = index.SearchForEachWorker();
        Workers.For(index.BlockCount, searches.Length, context, (block, worker) =>
        {
            context.Progress("Counting neighbors", block / (double)index.BlockCount);
            cores[block] = FindCores(index, block, radius, minSamples, searches[worker]);
        });
        return CoreFlood.Label(index, cores, radius, context);
    }

    protected override Func<float, int[]> LabelByRadius(
        BlockIndex index, float[] coreDistances, ClusteringOptions settings, RunContext context) =>
        radius => CoreFlood.Label(index, CoresWithin(radius, coreDistances, index), radius, context);

    /// <summary>[block]: a bit for each core point.</summary>
    private static ulong[] CoresWithin(float radius, float[] coreDistances, BlockIndex index)
    {
        var cores = new ulong[index.BlockCount];
        for (int slot = 0; slot < index.Count; slot++)
        {
            cores[slot / Size] |= coreDistances[slot] <= radius ? BlockIndex.Bit(slot) : 0;
        }

        return cores;
    }

    /// <summary>
    /// A bit for each core point of the block. A point's neighbors are counted only up to MinSamples.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong FindCores(BlockIndex index, int block, float radius, int minSamples, BlockSearch search)
    {
        Span<int> counts = stackalloc int[Size];
        ulong undecided = index.Occupied(block);
        foreach (int other in NearestFirst(index, block, radius, search))
        {
            ulong candidates = undecided & index.NearBox(block, other, radius);
            while (candidates != 0)
            {
                int lane = Simd.Pop(ref candidates);
                counts[lane] += BitOperations.PopCount(index.Within(other, index.Points[block * Size + lane], radius));
                ulong isCore = counts[lane] >= minSamples ? 1UL : 0;
                undecided &= ~(isCore << lane);
            }

            if (undecided == 0)
            {
                break;
            }
        }

        return index.Occupied(block) & ~undecided;
    }

    /// <summary>The blocks near a block, in the order that fills its points' counts soonest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<int> NearestFirst(BlockIndex index, int block, float radius, BlockSearch search)
    {
        Span<int> near = search.NearBlock(block, radius);
        Span<float> distances = search.Gaps.AsSpan(0, near.Length);
        Vector4 centre = index.Centre(block);
        for (int place = 0; place < near.Length; place++)
        {
            distances[place] = PointSet.SquaredDistance(centre, index.Centre(near[place]));
        }

        distances.Sort(near);
        return near;
    }
}
