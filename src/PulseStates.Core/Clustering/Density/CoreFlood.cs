using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.Density;

/// <summary>Grows DBSCAN's clusters from their core points, a block at a time.</summary>
internal sealed class CoreFlood(BlockIndex index, ulong[] cores, float radius)
{
    private const int Size = PointSet.BlockSize;

    private readonly BlockSearch _search = new(index);

    /// <summary>[point].</summary>
    private readonly int[] _labels = [.. Enumerable.Repeat(PulseClustering.NoiseLabel, index.Count)];

    /// <summary>[block]: a bit for each point that has no label yet.</summary>
    private readonly ulong[] _unlabelled = [.. Enumerable.Range(0, index.BlockCount).Select(index.Occupied)];

    /// <summary>[block]: a bit for each labelled core point that has yet to pass its label on.</summary>
    private readonly ulong[] _pending = new ulong[index.BlockCount];

    private readonly Queue<int> _pendingBlocks = new();
    private int _labelledCount;

    /// <summary>
    /// Clusters start in the order of the pulses, so a border point joins the one that scikit-learn gives it.
    /// </summary>
    /// <param name="cores">[block]: a bit for each core point.</param>
    public static int[] Label(BlockIndex index, ulong[] cores, float radius, RunContext context) =>
        new CoreFlood(index, cores, radius).Run(context);

    private int[] Run(RunContext context)
    {
        int cluster = 0;
        foreach (int slot in index.Slots)
        {
            ulong unlabelledCores = cores[slot / Size] & _unlabelled[slot / Size];
            if ((unlabelledCores & BlockIndex.Bit(slot)) == 0)
            {
                continue;
            }

            Claim(slot / Size, slot % Size, cluster);
            while (_pendingBlocks.TryDequeue(out int block))
            {
                context.Progress("Growing clusters", _labelledCount / (double)index.Count);
                Spread(block, cluster);
            }

            cluster++;
        }

        return _labels;
    }

    /// <summary>Claims every unlabelled point within the radius of one of the block's pending core points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int block, int cluster)
    {
        ulong sources = _pending[block];
        _pending[block] = 0;
        foreach (int other in _search.NearBlock(block, radius))
        {
            if (_unlabelled[other] == 0)
            {
                continue;
            }

            ulong candidates = _unlabelled[other] & index.NearBox(other, block, radius);
            while (candidates != 0)
            {
                int lane = Simd.Pop(ref candidates);
                ulong neighbors = index.Within(block, index.Points[other * Size + lane], radius);
                if ((neighbors & sources) != 0)
                {
                    Claim(other, lane, cluster);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Claim(int block, int lane, int cluster)
    {
        ulong bit = 1UL << lane;
        _labels[index.Ids[block * Size + lane]] = cluster;
        _unlabelled[block] &= ~bit;
        _labelledCount++;

        ulong bitIfCore = cores[block] & bit;
        if (_pending[block] == 0 && bitIfCore != 0)
        {
            _pendingBlocks.Enqueue(block);
        }

        _pending[block] |= bitIfCore;
    }
}
