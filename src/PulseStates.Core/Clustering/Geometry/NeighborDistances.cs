using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>The exact squared distance from a point to its k-th nearest, itself the first. One instance serves one thread.</summary>
internal sealed class NeighborDistances(BlockIndex index)
{
    private const int Size = PointSet.BlockSize;

    /// <summary>So few distances are sorted rather than counted again.</summary>
    private const int SortLimit = 24;

    private readonly int[] _blocks = new int[index.BlockCount];
    private readonly float[] _gaps = index.NewGaps(), _distances = new float[index.Points.PaddedCount + Size];
    private int _count;

    /// <summary>The last answer. Points come in k-d order, so it is a good first radius for the next; it never changes a result.</summary>
    private float _guess;

    /// <summary>[rank][slot / stride], for every stride-th slot; infinite where the neighbor lies beyond the limit.</summary>
    /// <param name="ranks">In rising order.</param>
    public static float[][] Find(BlockIndex index, int[] ranks, float limit, RunContext context, int stride = 1)
    {
        int count = (index.Count + stride - 1) / stride, chunks = (count + Size - 1) / Size;
        float[][] distances = Array.ConvertAll(ranks, _ => new float[count]);
        var finders = new NeighborDistances?[Workers.Count];
        Workers.For(chunks, finders.Length, context, (chunk, worker) =>
        {
            context.Progress("Finding neighbors", chunk / (double)chunks);
            NeighborDistances finder = finders[worker] ??= new NeighborDistances(index);
            for (int query = chunk * Size; query < Math.Min(count, (chunk + 1) * Size); query++)
            {
                finder.Measure(index.Points[query * stride], ranks, limit, distances, query);
            }
        });
        return distances;
    }

    private void Measure(Vector4 point, int[] ranks, float limit, float[][] results, int query)
    {
        float radius = Math.Min(limit, 1.25f * _guess);
        for (Gather(point, radius); _count < ranks[^1] && radius < limit; Gather(point, radius))
        {
            radius = Math.Min(limit, Math.Max(1.6f * radius, 1e-3f));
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
        foreach (int block in _blocks.AsSpan(0, index.BlocksNear(point, radius, _blocks, _gaps)))
        {
            ulong inside = 0;
            for (int lane = 0; lane < Size; lane += Vector<float>.Count)
            {
                Vector<float> distance = index.Points.Load((block * Size) + lane).SquaredDistance(origin);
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

    /// <summary>Narrows a bracket (low, high] by counting, which vectors do far faster than a partition can move values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Select(int rank, float radius)
    {
        // Floats that are not negative are ordered as their bits, and -1 stands for below zero.
        int low = -1, high = BitConverter.SingleToInt32Bits(radius), lowCount = 0, highCount = _count;
        for (int round = 0; highCount - lowCount > SortLimit && high - low > 1; round++)
        {
            // In four dimensions the count grows as the square of a squared radius. Aiming a little past the rank
            // brings in the farther end; bisection takes over where that law fails, as among duplicates.
            float target = rank + (highCount - rank > rank - lowCount ? SortLimit / 4 : -SortLimit / 4);
            float share = (MathF.Sqrt(target) - MathF.Sqrt(lowCount)) / (MathF.Sqrt(highCount) - MathF.Sqrt(lowCount));
            float estimate = float.Lerp(BitConverter.Int32BitsToSingle(Math.Max(low, 0)), BitConverter.Int32BitsToSingle(high), share);
            int pivot = round < 8 ? Math.Clamp(BitConverter.SingleToInt32Bits(estimate), low + 1, high - 1) : low + ((high - low) / 2);
            int count = CountUpTo(BitConverter.Int32BitsToSingle(pivot));
            (low, lowCount, high, highCount) = count < rank ? (pivot, count, high, highCount) : (low, lowCount, pivot, count);
        }

        float top = BitConverter.Int32BitsToSingle(high);
        return high - low == 1 ? top : SelectBetween(low < 0 ? -1 : BitConverter.Int32BitsToSingle(low), top, rank - lowCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountUpTo(float limit)
    {
        var limits = new Vector<float>(limit);
        Vector<int> even = default, odd = default;
        float[] distances = _distances;
        for (int first = 0, count = _count; first < count; first += 2 * Vector<float>.Count)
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
            for (ulong bits = Simd.BitsUpTo(distances, high) & ~Simd.BitsUpTo(distances, low); bits != 0;)
            {
                between[count++] = _distances[first + Simd.Pop(ref bits)];
            }
        }

        between[..count].Sort();
        return between[rank - 1];
    }
}
