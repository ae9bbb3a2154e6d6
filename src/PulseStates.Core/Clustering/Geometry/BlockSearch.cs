using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>
/// Lists the blocks that may hold a point within a squared radius. An instance serves one thread, and each list lasts
/// until its next search.
/// </summary>
internal sealed class BlockSearch(BlockIndex index)
{
    private const int Size = PointSet.BlockSize;

    private readonly int[] _blocks = new int[index.BlockCount];

    /// <summary>[block]: the squared distance to its box, from the last search.</summary>
    public float[] Gaps { get; } = new float[index.LowCorners.PaddedCount];

    public Span<int> Near(Vector4 point, float radius) => NearBox(point, point, radius);

    /// <summary>For the neighborhoods of all the points of a block.</summary>
    public Span<int> NearBlock(int block, float radius) =>
        NearBox(index.LowCorners[block], index.HighCorners[block], radius);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> NearBox(Vector4 lowCorner, Vector4 highCorner, float radius)
    {
        var low = new PointLanes(lowCorner);
        var high = new PointLanes(highCorner);
        PointSet lows = index.LowCorners;
        PointSet highs = index.HighCorners;
        int count = 0;
        for (int first = 0; first < _blocks.Length; first += Size)
        {
            ulong near = 0;
            for (int lane = 0; lane < Size; lane += Vector<float>.Count)
            {
                Vector<float> gap = PointLanes.SquaredGap(lows.Load(first + lane), highs.Load(first + lane), low, high);
                gap.CopyTo(Gaps, first + lane);
                near |= Simd.BitsUpTo(gap, radius) << lane;
            }

            while (near != 0)
            {
                _blocks[count++] = first + Simd.Pop(ref near);
            }
        }

        return _blocks.AsSpan(0, count);
    }
}
