using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>
/// Points in compact blocks of 64, each with its bounding box. A neighborhood is a list of blocks and a bit mask for each,
/// found afresh when needed and never stored. Neighborhoods hold percents of all pulses, so a vector scan of the boxes beats
/// a walk down a tree. All distances and radii are squared.
/// </summary>
internal sealed class BlockIndex
{
    private const int Size = PointSet.BlockSize;

    private readonly PointSet _low, _high;

    public BlockIndex(PointSet points, RunContext context)
    {
        Ids = KdOrder.Of(points, context);
        Points = points.Select(Ids);
        Slots = new int[Count];
        BlockCount = Points.PaddedCount / Size;
        (_low, _high) = (new PointSet(BlockCount), new PointSet(BlockCount));
        for (int block = 0; block < BlockCount; block++)
        {
            Vector4 low = Points[block * Size], high = low;
            for (int slot = block * Size; slot < Math.Min(Count, (block + 1) * Size); slot++)
            {
                (low, high, Slots[Ids[slot]]) = (Vector4.MinNative(low, Points[slot]), Vector4.MaxNative(high, Points[slot]), slot);
            }

            (_low[block], _high[block]) = (low, high);
        }
    }

    /// <summary>[slot]: the points in their new order.</summary>
    public PointSet Points { get; }

    /// <summary>[slot]: the point's index in the original order. Ids rise within a block.</summary>
    public int[] Ids { get; }

    /// <summary>[id]: the point's slot.</summary>
    public int[] Slots { get; }

    public int Count => Points.Count;

    public int BlockCount { get; }

    /// <summary>A bit for each slot of the block that holds a point.</summary>
    public ulong Occupied(int block) => ulong.MaxValue >> Math.Max(0, ((block + 1) * Size) - Count);

    public Vector4 Centre(int block) => (_low[block] + _high[block]) / 2;

    /// <summary>Lists the blocks that may hold a point within the radius, and returns how many.</summary>
    /// <param name="gaps">[block], from <see cref="NewGaps"/>: gets the distance to every block's box.</param>
    public int BlocksNear(Vector4 point, float radius, int[] blocks, float[] gaps) => BlocksNear(point, point, radius, blocks, gaps);

    /// <summary>The same for the neighborhoods of all points of a block.</summary>
    public int BlocksNear(int block, float radius, int[] blocks, float[] gaps) => BlocksNear(_low[block], _high[block], radius, blocks, gaps);

    public float[] NewGaps() => new float[_low.PaddedCount];

    /// <summary>A bit for each point of the block that lies within the radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Within(int block, Vector4 point, float radius)
    {
        var origin = new PointLanes(point);
        ulong bits = 0;
        for (int lane = 0; lane < Size; lane += Vector<float>.Count)
        {
            bits |= Simd.BitsUpTo(Points.Load((block * Size) + lane).SquaredDistance(origin), radius) << lane;
        }

        return bits;
    }

    /// <summary>A bit for each point of the block that lies within the radius of the other block's box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong NearBox(int block, int other, float radius)
    {
        PointLanes low = new(_low[other]), high = new(_high[other]);
        ulong bits = 0;
        for (int lane = 0; lane < Size; lane += Vector<float>.Count)
        {
            PointLanes points = Points.Load((block * Size) + lane);
            bits |= Simd.BitsUpTo(Gap(points, points, low, high), radius) << lane;
        }

        return bits;
    }

    /// <summary>Rounding is monotonic, so the gap between boxes never exceeds a distance between their points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Gap(PointLanes lowA, PointLanes highA, PointLanes lowB, PointLanes highB) =>
        PointLanes.Max(PointLanes.Max(lowA - highB, lowB - highA), default).SquaredLength();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BlocksNear(Vector4 from, Vector4 to, float radius, int[] blocks, float[] gaps)
    {
        PointLanes low = new(from), high = new(to);
        int count = 0;
        for (int first = 0; first < BlockCount; first += Size)
        {
            ulong bits = 0;
            for (int lane = 0; lane < Size; lane += Vector<float>.Count)
            {
                Vector<float> gap = Gap(_low.Load(first + lane), _high.Load(first + lane), low, high);
                gap.CopyTo(gaps, first + lane);
                bits |= Simd.BitsUpTo(gap, radius) << lane;
            }

            while (bits != 0)
            {
                blocks[count++] = first + Simd.Pop(ref bits);
            }
        }

        return count;
    }
}
