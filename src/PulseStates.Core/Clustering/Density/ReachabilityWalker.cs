using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.Density;

/// <summary>A point in its original numbering, its squared reachability distance, and the point that gave it that.</summary>
internal readonly record struct WalkStep(int Point, float Reachability, int Predecessor);

/// <summary>OPTICS's inner loop: always steps to the most reachable point, and on a tie to the earliest pulse.</summary>
internal sealed class ReachabilityWalker
{
    private const int Size = PointSet.BlockSize;

    /// <summary>The reachability of a visited point. No offer is lower, and as unsigned bits it is above infinity.</summary>
    private const float Visited = -1;

    private readonly BlockIndex _index;
    private readonly float[] _coreDistances, _reachability, _gaps;
    private readonly int[] _predecessors, _near;

    /// <summary>[block]: its highest reachability. An offer that is no lower passes the block by.</summary>
    private readonly float[] _highest;

    /// <summary>A tournament tree over the blocks, of reachability bits above a point's number. Node 1 is the next step.</summary>
    private readonly long[] _best;

    private readonly HashSet<int> _touched = [];

    public ReachabilityWalker(BlockIndex index, float[] coreDistances)
    {
        (_index, _coreDistances, _gaps, _near) = (index, coreDistances, index.NewGaps(), new int[index.BlockCount]);
        (_reachability, _predecessors) = (new float[index.Points.PaddedCount], new int[index.Points.PaddedCount]);
        (_highest, _best) = (new float[index.BlockCount], new long[2 * index.BlockCount]);
        Array.Fill(_reachability, Visited);
        Array.Fill(_best, long.MaxValue);
        _touched.UnionWith(Enumerable.Range(0, index.BlockCount));
    }

    /// <summary>The steps after the start, until nothing more is within the squared radius of a visited core point.</summary>
    /// <param name="placed">How many points came before, for the progress bar.</param>
    public WalkStep[] Walk(int start, float radius, int placed, RunContext context)
    {
        foreach (int block in _touched)
        {
            _reachability.AsSpan(block * Size, BitOperations.PopCount(_index.Occupied(block))).Fill(float.PositiveInfinity);
            _highest[block] = float.PositiveInfinity;
        }

        _touched.Clear();
        List<WalkStep> steps = [];
        for (Visit(start, radius); _best[1] != long.MaxValue; Visit(steps[^1].Point, radius))
        {
            if (steps.Count % 256 == 0)
            {
                context.Progress("Ordering by reachability", (placed + steps.Count) / (double)_index.Count);
            }

            int point = (int)_best[1], slot = _index.Slots[point];
            steps.Add(new WalkStep(point, _reachability[slot], _predecessors[slot]));
        }

        return [.. steps];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int point, float radius)
    {
        int slot = _index.Slots[point];
        _reachability[slot] = Visited;
        _touched.Add(slot / Size);
        Rank(slot / Size);
        float core = _coreDistances[slot];
        if (core > radius)
        {
            return;
        }

        Vector4 position = _index.Points[slot];
        int count = 0;
        foreach (int block in _near.AsSpan(0, _index.BlocksNear(position, radius, _near, _gaps)))
        {
            _near[count] = block;
            count += float.MaxNative(_gaps[block], core) < _highest[block] ? 1 : 0;
        }

        foreach (int block in _near.AsSpan(0, count))
        {
            if (Offer(block, point, position, core, radius))
            {
                Rank(block);
            }
        }
    }

    /// <summary>Lowers the reachability of the block's points to what this core point gives them. Returns whether any fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Offer(int block, int point, Vector4 position, float core, float radius)
    {
        var origin = new PointLanes(position);
        Vector<int> any = default;
        for (int slot = block * Size; slot < (block + 1) * Size; slot += Vector<float>.Count)
        {
            Vector<float> offer = Vector.MaxNative(_index.Points.Load(slot).SquaredDistance(origin), new Vector<float>(core)), old = Simd.Load(_reachability, slot);
            Vector<int> better = Vector.LessThan(offer, old) & Vector.LessThanOrEqual(offer, new Vector<float>(radius));
            Vector.ConditionalSelect(better, offer, old).CopyTo(_reachability, slot);
            Vector.ConditionalSelect(better, new Vector<int>(point), Simd.Load(_predecessors, slot)).CopyTo(_predecessors, slot);
            any |= better;
        }

        return any != Vector<int>.Zero;
    }

    /// <summary>Brings a block's highest reachability and its entry in the tree up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(int block)
    {
        Vector<uint> lowest = Vector<uint>.AllBitsSet;
        var highest = new Vector<float>(Visited);
        for (int slot = block * Size; slot < (block + 1) * Size; slot += Vector<float>.Count)
        {
            Vector<float> values = Simd.Load(_reachability, slot);
            (lowest, highest) = (Vector.Min(lowest, Vector.AsVectorUInt32(values)), Vector.MaxNative(highest, values));
        }

        uint low = uint.MaxValue;
        float high = Visited;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            (low, high) = (Math.Min(low, lowest[lane]), float.MaxNative(high, highest[lane]));
        }

        _highest[block] = high;
        long key = long.MaxValue;
        if (low < BitConverter.SingleToUInt32Bits(float.PositiveInfinity))
        {
            // Numbers rise within a block, so the first of equals is the earliest pulse.
            ulong equal = 0;
            for (int lane = 0; lane < Size; lane += Vector<float>.Count)
            {
                equal |= Simd.Bits(Vector.Equals(Vector.AsVectorInt32(Simd.Load(_reachability, (block * Size) + lane)), new Vector<int>((int)low))) << lane;
            }

            key = ((long)low << 32) | (uint)_index.Ids[(block * Size) + Simd.Pop(ref equal)];
        }

        for (int node = _index.BlockCount + block; node >= 1 && _best[node] != key; node /= 2)
        {
            _best[node] = key;
            key = Math.Min(key, _best[node ^ 1]);
        }
    }
}
