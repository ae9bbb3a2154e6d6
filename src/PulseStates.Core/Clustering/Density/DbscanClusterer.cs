using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Density;

/// <summary>DBSCAN (Ester et al. 1996) on bit masks of blocks, so that no neighborhood is ever kept.</summary>
internal sealed class DbscanClusterer : DensityClusterer
{
    private const int Size = PointSet.BlockSize;

    public override string[] Settings => [nameof(ClusteringOptions.ClusterCount), nameof(ClusteringOptions.Epsilon), nameof(ClusteringOptions.MinSamples)];

    protected override string IfOneCluster => "Try a smaller Epsilon, a ClusterCount to search for, or KMeans, which also divides a single cloud.";

    protected override string IfOnlyNoise => "Try a larger Epsilon or a smaller MinSamples.";

    protected override int[] Label(BlockIndex index, ClusteringOptions settings, RunContext context)
    {
        float radius = PointSet.Squared(settings.Epsilon!.Value);
        var cores = new ulong[index.BlockCount];
        var scratch = new (int[] Blocks, float[] Gaps)?[Workers.Count];
        Workers.For(index.BlockCount, scratch.Length, context, (block, worker) =>
        {
            context.Progress("Counting neighbors", block / (double)index.BlockCount);
            var (blocks, gaps) = scratch[worker] ??= (new int[index.BlockCount], index.NewGaps());
            cores[block] = FindCores(index, block, radius, (int)settings.MinSamples!, blocks, gaps);
        });
        return CoreFlood.Label(index, cores, radius, context);
    }

    protected override Func<float, int[]> LabelByRadius(BlockIndex index, float[] coreDistances, ClusteringOptions settings, RunContext context) => radius =>
    {
        var cores = new ulong[index.BlockCount];
        for (int slot = 0; slot < index.Count; slot++)
        {
            cores[slot / Size] |= (coreDistances[slot] <= radius ? 1UL : 0) << (slot % Size);
        }

        return CoreFlood.Label(index, cores, radius, context);
    };

    /// <summary>A bit for each core point of the block. Near blocks come first, and a point's count stops at MinSamples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong FindCores(BlockIndex index, int block, float radius, int minSamples, int[] blocks, float[] gaps)
    {
        Span<int> near = blocks.AsSpan(0, index.BlocksNear(block, radius, blocks, gaps));
        Vector4 centre = index.Centre(block);
        for (int place = 0; place < near.Length; place++)
        {
            gaps[place] = PointSet.SquaredDistance(centre, index.Centre(near[place]));
        }

        gaps.AsSpan(0, near.Length).Sort(near);
        Span<int> counts = stackalloc int[Size];
        ulong undecided = index.Occupied(block);
        for (int place = 0; place < near.Length && undecided != 0; place++)
        {
            for (ulong points = undecided & index.NearBox(block, near[place], radius); points != 0;)
            {
                int lane = Simd.Pop(ref points);
                counts[lane] += BitOperations.PopCount(index.Within(near[place], index.Points[(block * Size) + lane], radius));
                undecided &= ~((counts[lane] >= minSamples ? 1UL : 0) << lane);
            }
        }

        return index.Occupied(block) & ~undecided;
    }
}
