using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>The exact squared distance from a point to its k-th nearest, itself the first. One thread's.</summary>
internal sealed class NeighborDistances(BlockIndex index)
{
    private const int Size = PointSet.BlockSize;

    /// <summary>So few distances are sorted rather than counted again.</summary>
    private const int SortLimit = 24;

    private readonly BlockSearch _search = new(index);

    /// <summary>The first <see cref="_count"/> are the distances that were last gathered.</summary>
    private readonly float[] _distances = new float[index.Points.PaddedCount + Size];

    private int _count;

    /// <summary>The last answer. Points come in k-d order, so it is a good first radius for the next.</summary>
    private float _guess;

    /// <summary>
    /// [rank][slot / stride], for every stride-th slot; infinite where the neighbor lies beyond the limit.
    /// </summary>
    /// <param name="ranks">In rising order.</param>
    public static float[][] Find(BlockIndex index, int[] ranks, float limit, RunContext context, int stride = 1)
    {
        int count = (index.Count + stride - 1) / stride;
        int chunks = (count + Size - 1) / Size;
        float[][] distances = Array.ConvertAll(ranks, _ => new float[count]);
        var finders = new NeighborDistances?[Workers.Count];
        Workers.For(chunks, finders.Length, context, (chunk, worker) =>
        {
            context.Progress("Finding neighbors", chunk / (double)chunks);
            finders[worker] ??= new NeighborDistances(index);
            for (int query = chunk * Size; query < Math.Min(count, (chunk + 1) * Size); query++)
            {
                finders[worker]!.Measure(index.Points[query * stride], ranks, limit, distances, query);
            }
        });
        return distances;
    }

    private void Measure(Vector4 point, int[] ranks, float limit, float[][] results, int query)
    {
        float radius = Math.Min(limit, 1.25f * _guess);
        Gather(point, radius);
        while (_count < ranks[^1] && radius < limit)
        {
            radius = Math.Min(limit, Math.Max(1.6f * radius, 1e-3f));
            Gather(point, radius);
        }

        for (int rank = 0; rank < ranks.Length; rank++)
        {
            results[rank][query] = ranks[rank] <= _count ? Select(ranks[rank], radius) : float.PositiveInfinity;
        }

        _guess = results[^1][query];
    }

    /// <summary>Collects the distances up to the radius, and pads them to a whole block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Vector4 point, float radius)
    {
        Span<float> all = stackalloc float[Size];
        var origin = new PointLanes(point);
        float[] distances = _distances;
        int count = 0;
        foreach (int block in _search.Near(point, radius))
        {
            ulong inside = 0;
            for (int lane = 0; lane < Size; lane += Vector<float>.Count)
            {
                Vector<float> distance = index.Points.Load(block * Size + lane).SquaredDistance(origin);
                distance.CopyTo(all[lane..]);
                inside |= Simd.BitsUpTo(distance, radius) << lane;
            }

            while (inside != 0)
            {
                distances[count++] = all[Simd.Pop(ref inside)];
            }
        }

        distances.AsSpan(count, Size).Fill(float.PositiveInfinity);
        _count = count;
    }

    /// <summary>
    /// Narrows a bracket (low, high] by counting, which vectors do far faster than they can move values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Select(int rank, float radius)
    {
        const int InterpolatedRounds = 8;
        var low = new Bound(Bits: -1, Count: 0);
        var high = new Bound(BitConverter.SingleToInt32Bits(radius), _count);
        for (int round = 0; high.Count - low.Count > SortLimit && high.Bits - low.Bits > 1; round++)
        {
            // Bisection takes over where interpolation fails, as among duplicates.
            int middle = low.Bits + (high.Bits - low.Bits) / 2;
            int bits = round < InterpolatedRounds ? Interpolate(low, high, rank) : middle;
            var pivot = new Bound(bits, CountUpTo(BitConverter.Int32BitsToSingle(bits)));
            if (pivot.Count < rank)
            {
                low = pivot;
            }
            else
            {
                high = pivot;
            }
        }

        return high.Bits - low.Bits == 1 ? high.Distance : SelectBetween(low.Distance, high.Distance, rank - low.Count);
    }

    /// <summary>
    /// The bits of a distance near the rank's. In four dimensions the count grows as a squared radius squared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Interpolate(Bound low, Bound high, int rank)
    {
        // Aiming a little past the rank brings in the farther end.
        bool isHighFarther = high.Count - rank > rank - low.Count;
        float target = rank + (isHighFarther ? SortLimit / 4 : -SortLimit / 4);
        float share = (MathF.Sqrt(target) - MathF.Sqrt(low.Count)) / (MathF.Sqrt(high.Count) - MathF.Sqrt(low.Count));
        float estimate = float.Lerp(Math.Max(low.Distance, 0), high.Distance, share);
        return Math.Clamp(BitConverter.SingleToInt32Bits(estimate), low.Bits + 1, high.Bits - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountUpTo(float limit)
    {
        var limits = new Vector<float>(limit);
        float[] distances = _distances;
        int count = _count;

        // A comparison that holds gives −1. Two counts, so that one addition need not wait for the last.
        Vector<int> even = default;
        Vector<int> odd = default;
        for (int first = 0; first < count; first += 2 * Vector<float>.Count)
        {
            even -= Vector.LessThanOrEqual(Simd.Load(distances, first), limits);
            odd -= Vector.LessThanOrEqual(Simd.Load(distances, first + Vector<float>.Count), limits);
        }

        return Vector.Sum(even + odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SelectBetween(float low, float high, int rank)
    {
        Span<float> between = stackalloc float[SortLimit];
        int count = 0;
        for (int first = 0; first < _count; first += Vector<float>.Count)
        {
            Vector<float> distances = Simd.Load(_distances, first);
            ulong bits = Simd.BitsUpTo(distances, high) & ~Simd.BitsUpTo(distances, low);
            while (bits != 0)
            {
                between[count++] = _distances[first + Simd.Pop(ref bits)];
            }
        }

        between[..count].Sort();
        return between[rank - 1];
    }

    /// <summary>A distance, and how many are no greater.</summary>
    /// <param name="Bits">The float's bits, which sort as floats from 0 up do; −1 stands for below zero.</param>
    private readonly record struct Bound(int Bits, int Count)
    {
        public float Distance => Bits < 0 ? -1 : BitConverter.Int32BitsToSingle(Bits);
    }
}
