using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>
/// Points in compact blocks of 64, each with its bounding box. A neighborhood is a list of blocks and a bit mask for
/// each, found afresh when needed and never stored. Neighborhoods hold percents of all pulses, so a vector scan of the
/// boxes beats a walk down a tree. All distances and radii are squared.
/// </summary>
internal sealed class BlockIndex
{
    private const int Size = PointSet.BlockSize;

    public BlockIndex(PointSet points, RunContext context)
    {
        Ids = KdOrder.Of(points, context);
        Points = points.Select(Ids);
        Slots = new int[Count];
        for (int slot = 0; slot < Count; slot++)
        {
            Slots[Ids[slot]] = slot;
        }

        BlockCount = Points.PaddedCount / Size;
        LowCorners = new PointSet(BlockCount);
        HighCorners = new PointSet(BlockCount);
        for (int block = 0; block < BlockCount; block++)
        {
            SetBox(block);
        }
    }

    /// <summary>[slot]: the points in their new order.</summary>
    public PointSet Points { get; }

    /// <summary>[slot]: the point's index in the original order. Ids rise within a block.</summary>
    public int[] Ids { get; }

    /// <summary>[id]: the point's slot.</summary>
    public int[] Slots { get; }

    /// <summary>[block]: the least coordinates of its points.</summary>
    public PointSet LowCorners { get; }

    /// <summary>[block]: the greatest coordinates of its points.</summary>
    public PointSet HighCorners { get; }

    public int Count => Points.Count;

    public int BlockCount { get; }

    /// <summary>The bit of a slot in its block's mask.</summary>
    public static ulong Bit(int slot) => 1UL << (slot % Size);

    /// <summary>A bit for each slot of the block that holds a point.</summary>
    public ulong Occupied(int block)
    {
        int emptySlots = Math.Max(0, (block + 1) * Size - Count);
        return ulong.MaxValue >> emptySlots;
    }

    public Vector4 Centre(int block) => (LowCorners[block] + HighCorners[block]) / 2;

    /// <summary>[worker].</summary>
    public BlockSearch[] SearchForEachWorker() =>
        [.. Enumerable.Range(0, Workers.Count).Select(_ => new BlockSearch(this))];

    /// <summary>A bit for each point of the block that lies within the radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Within(int block, Vector4 point, float radius)
    {
        var origin = new PointLanes(point);
        ulong bits = 0;
        for (int lane = 0; lane < Size; lane += Vector<float>.Count)
        {
            Vector<float> distances = Points.Load(block * Size + lane).SquaredDistance(origin);
            bits |= Simd.BitsUpTo(distances, radius) << lane;
        }

        return bits;
    }

    /// <summary>A bit for each point of the block that lies within the radius of the other block's box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong NearBox(int block, int other, float radius)
    {
        var low = new PointLanes(LowCorners[other]);
        var high = new PointLanes(HighCorners[other]);
        ulong bits = 0;
        for (int lane = 0; lane < Size; lane += Vector<float>.Count)
        {
            PointLanes points = Points.Load(block * Size + lane);
            bits |= Simd.BitsUpTo(PointLanes.SquaredGap(points, points, low, high), radius) << lane;
        }

        return bits;
    }

    private void SetBox(int block)
    {
        Vector4 low = Points[block * Size];
        Vector4 high = low;
        for (int slot = block * Size; slot < Math.Min(Count, (block + 1) * Size); slot++)
        {
            low = Vector4.MinNative(low, Points[slot]);
            high = Vector4.MaxNative(high, Points[slot]);
        }

        LowCorners[block] = low;
        HighCorners[block] = high;
    }
}
