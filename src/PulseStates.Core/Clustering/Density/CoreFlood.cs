using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.Density;

/// <summary>Grows DBSCAN's clusters from their core points, a block at a time.</summary>
internal sealed class CoreFlood(BlockIndex index, ulong[] cores, float radius)
{
    private const int Size = PointSet.BlockSize;

    /// <summary>[block]: a bit for each point with no label yet, and for each labelled core point that has yet to pass it on.</summary>
    private readonly ulong[] _unlabelled = [.. Enumerable.Range(0, index.BlockCount).Select(index.Occupied)], _pending = new ulong[index.BlockCount];

    private readonly int[] _labels = [.. Enumerable.Repeat(PulseClustering.NoiseLabel, index.Count)], _near = new int[index.BlockCount];
    private readonly float[] _gaps = index.NewGaps();
    private readonly Queue<int> _queue = new();
    private int _labelled;

    /// <summary>Clusters start in the order of the pulses, so a border point between two joins the one that scikit-learn gives it to.</summary>
    /// <param name="cores">[block]: a bit for each core point.</param>
    public static int[] Label(BlockIndex index, ulong[] cores, float radius, RunContext context) => new CoreFlood(index, cores, radius).Run(context);

    private int[] Run(RunContext context)
    {
        int cluster = 0;
        foreach (int slot in index.Slots)
        {
            if (((cores[slot / Size] & _unlabelled[slot / Size]) >> (slot % Size) & 1) != 0)
            {
                Claim(slot / Size, slot % Size, cluster);
                while (_queue.TryDequeue(out int block))
                {
                    context.Progress("Growing clusters", _labelled / (double)index.Count);
                    Spread(block, cluster);
                }

                cluster++;
            }
        }

        return _labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int block, int cluster)
    {
        ulong sources = _pending[block];
        _pending[block] = 0;
        foreach (int other in _near.AsSpan(0, index.BlocksNear(block, radius, _near, _gaps)))
        {
            for (ulong points = _unlabelled[other] == 0 ? 0 : _unlabelled[other] & index.NearBox(other, block, radius); points != 0;)
            {
                int lane = Simd.Pop(ref points);
                if ((index.Within(block, index.Points[(other * Size) + lane], radius) & sources) != 0)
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
        _labels[index.Ids[(block * Size) + lane]] = cluster;
        _unlabelled[block] &= ~bit;
        _labelled++;
        if (_pending[block] == 0 && (cores[block] & bit) != 0)
        {
            _queue.Enqueue(block);
        }

        _pending[block] |= cores[block] & bit;
    }
}
