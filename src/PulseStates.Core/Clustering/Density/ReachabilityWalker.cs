using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.Density;

/// <summary>
/// A point in its original numbering, its squared reachability distance, and the point that gave it that.
/// </summary>
internal readonly record struct WalkStep(int Point, float Reachability, int Predecessor);

/// <summary>
/// OPTICS's inner loop: always steps to the most reachable point, and on a tie to the earliest pulse.
/// </summary>
internal sealed class ReachabilityWalker
{
    private const int Size = PointSet.BlockSize;

    /// <summary>
    /// The reachability of a visited point. No offer is lower, and as unsigned bits it is above infinity.
    /// </summary>
    private const float Visited = -1;

    /// <summary>The rank of a block that has no reachable point.</summary>
    private const long Unreachable = long.MaxValue;

    private readonly BlockIndex _index;
    private readonly BlockSearch _search;

    // [slot]. Distances are squared.
    private readonly float[] _coreDistances;
    private readonly float[] _reachability;
    private readonly int[] _predecessors;

    /// <summary>[block]: its highest reachability. An offer that is no lower passes the block by.</summary>
    private readonly float[] _highest;

    /// <summary>
    /// A tournament tree of the blocks' ranks: reachability bits above a point's number. Node 1 is next.
    /// </summary>
    private readonly long[] _best;

    /// <summary>The blocks that the last walk changed.</summary>
    private readonly HashSet<int> _touched = [];

    public ReachabilityWalker(BlockIndex index, float[] coreDistances)
    {
        _index = index;
        _search = new BlockSearch(index);
        _coreDistances = coreDistances;
        _reachability = new float[index.Points.PaddedCount];
        _predecessors = new int[index.Points.PaddedCount];
        _highest = new float[index.BlockCount];
        _best = new long[2 * index.BlockCount];
        Array.Fill(_reachability, Visited);
        Array.Fill(_best, Unreachable);
        _touched.UnionWith(Enumerable.Range(0, index.BlockCount));
    }

    /// <summary>The steps after the start, until nothing more is within the radius of a visited core point.</summary>
    /// <param name="placed">How many points came before, for the progress bar.</param>
    public WalkStep[] Walk(int start, float radius, int placed, RunContext context)
    {
        ForgetLastWalk();
        List<WalkStep> steps = [];
        Visit(start, radius);
        while (_best[1] != Unreachable)
        {
            if (steps.Count % 256 == 0)
            {
                context.Progress("Ordering by reachability", (placed + steps.Count) / (double)_index.Count);
            }

            int point = (int)_best[1];
            int slot = _index.Slots[point];
            steps.Add(new WalkStep(point, _reachability[slot], _predecessors[slot]));
            Visit(point, radius);
        }

        return [.. steps];
    }

    private void ForgetLastWalk()
    {
        foreach (int block in _touched)
        {
            int pointCount = BitOperations.PopCount(_index.Occupied(block));
            _reachability.AsSpan(block * Size, pointCount).Fill(float.PositiveInfinity);
            _highest[block] = float.PositiveInfinity;
        }

        _touched.Clear();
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
        Span<int> near = _search.Near(position, radius);
        float[] gaps = _search.Gaps;

        // Keeps the blocks that could gain, with no branch, which would often be mispredicted.
        int count = 0;
        foreach (int block in near)
        {
            float leastOffer = float.MaxNative(gaps[block], core);
            near[count] = block;
            count += leastOffer < _highest[block] ? 1 : 0;
        }

        foreach (int block in near[..count])
        {
            if (Offer(block, point, position, core, radius))
            {
                Rank(block);
            }
        }
    }

    /// <summary>Lowers each point's reachability to what this core point gives it. Returns whether any fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Offer(int block, int point, Vector4 position, float core, float radius)
    {
        var origin = new PointLanes(position);
        Vector<int> any = default;
        for (int slot = block * Size; slot < (block + 1) * Size; slot += Vector<float>.Count)
        {
            Vector<float> distance = _index.Points.Load(slot).SquaredDistance(origin);
            Vector<float> offer = Vector.MaxNative(distance, Vector.Create(core));
            Vector<float> old = Simd.Load(_reachability, slot);
            Vector<int> oldPredecessor = Simd.Load(_predecessors, slot);
            Vector<int> better = Vector.LessThan(offer, old) & Vector.LessThanOrEqual(offer, Vector.Create(radius));
            Vector.ConditionalSelect(better, offer, old).CopyTo(_reachability, slot);
            Vector.ConditionalSelect(better, Vector.Create(point), oldPredecessor).CopyTo(_predecessors, slot);
            any |= better;
        }

        return any != Vector<int>.Zero;
    }

    /// <summary>Brings a block's highest reachability and its entry in the tree up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(int block)
    {
        var (lowestBits, highest) = ReachabilityRange(block);
        _highest[block] = highest;

        bool isReachable = lowestBits < BitConverter.SingleToUInt32Bits(float.PositiveInfinity);
        long rank = isReachable ? ((long)lowestBits << 32) | (uint)EarliestWith(lowestBits, block) : Unreachable;
        for (int node = _index.BlockCount + block; node >= 1 && _best[node] != rank; node /= 2)
        {
            int sibling = node ^ 1;
            _best[node] = rank;
            rank = Math.Min(rank, _best[sibling]);
        }
    }

    /// <summary>The lowest is taken as unsigned bits, which passes over the visited points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (uint LowestBits, float Highest) ReachabilityRange(int block)
    {
        Vector<uint> lows = Vector<uint>.AllBitsSet;
        var highs = new Vector<float>(Visited);
        for (int slot = block * Size; slot < (block + 1) * Size; slot += Vector<float>.Count)
        {
            Vector<float> values = Simd.Load(_reachability, slot);
            lows = Vector.Min(lows, Vector.AsVectorUInt32(values));
            highs = Vector.MaxNative(highs, values);
        }

        uint lowest = uint.MaxValue;
        float highest = Visited;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            lowest = Math.Min(lowest, lows[lane]);
            highest = float.MaxNative(highest, highs[lane]);
        }

        return (lowest, highest);
    }

    /// <summary>
    /// The block's first point with this reachability. Numbers rise within a block, so it is the earliest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EarliestWith(uint reachabilityBits, int block)
    {
        ulong equal = 0;
        for (int lane = 0; lane < Size; lane += Vector<float>.Count)
        {
            Vector<int> bits = Vector.AsVectorInt32(Simd.Load(_reachability, block * Size + lane));
            equal |= Simd.Bits(Vector.Equals(bits, Vector.Create((int)reachabilityBits))) << lane;
        }

        return _index.Ids[block * Size + Simd.Pop(ref equal)];
    }
}
