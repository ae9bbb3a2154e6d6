using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>
/// Lloyd's iteration. Only a point that changes cluster touches the sums, so a pass costs just its distances.
/// </summary>
internal sealed class Lloyd
{
    private const int ChunkSize = 16 * PointSet.BlockSize;
    private const int MostIterations = 300;

    /// <summary>The sum of the centres' squared moves at which to stop: scikit-learn's, for unit variance.</summary>
    private const double Tolerance = 1e-4;

    private readonly WeightedPoints _sample;

    // [cluster].
    private readonly Vector4[] _centres;
    private readonly PointSum[] _sums;
    private readonly int[] _sizes;

    /// <summary>[point]: its cluster, or -1 before the first pass.</summary>
    private readonly int[] _labels;

    private Lloyd(WeightedPoints sample, Vector4[] centres)
    {
        _sample = sample;
        _centres = centres;
        _sums = new PointSum[centres.Length];
        _sizes = new int[centres.Length];
        _labels = GC.AllocateUninitializedArray<int>(sample.Count);
        Array.Fill(_labels, -1);
    }

    /// <summary>Moves the centres until they rest, and returns each point's nearest.</summary>
    public static int[] Converge(WeightedPoints sample, Vector4[] centres, RunContext context)
    {
        var state = new Lloyd(sample, centres);
        state.Assign();
        bool resting = false;
        for (int iteration = 0; iteration < MostIterations && !resting; iteration++)
        {
            context.Token.ThrowIfCancellationRequested();
            double moved = state.MoveCentres();
            bool revived = state.ReviveEmptyCluster();
            resting = moved <= Tolerance && !revived;
            state.Assign();
        }

        return state._labels;
    }

    /// <summary>The weighted sum of squared distances to the nearest centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Inertia(WeightedPoints sample, Vector4[] centres)
    {
        Span<int> labels = stackalloc int[ChunkSize];
        Span<float> distances = stackalloc float[ChunkSize];
        double sum = 0;
        for (int first = 0; first < sample.Count; first += ChunkSize)
        {
            int padded = Math.Min(ChunkSize, sample.Points.PaddedCount - first);
            NearestCentre.Find(sample.Points, first, centres, labels[..padded], distances);
            sum += sample.WeightedSum(first, distances);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assign()
    {
        Span<int> nearest = stackalloc int[ChunkSize];
        Span<float> distances = stackalloc float[ChunkSize];
        for (int first = 0; first < _sample.Count; first += ChunkSize)
        {
            int padded = Math.Min(ChunkSize, _sample.Points.PaddedCount - first);
            NearestCentre.Find(_sample.Points, first, _centres, nearest[..padded], distances);

            // Most points stay, so vector comparisons skip from one that changes to the next.
            Span<int> labels = _labels.AsSpan(first, Math.Min(padded, _sample.Count - first));
            int offset = 0;
            while (offset < labels.Length)
            {
                if (labels[offset] == nearest[offset])
                {
                    offset += Simd.CountEqual(labels[offset..], nearest[offset..]);
                }
                else
                {
                    Move(first + offset, nearest[offset]);
                    offset++;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int point, int cluster)
    {
        Vector4 position = _sample.Points[point];
        int old = _labels[point];
        if (old >= 0)
        {
            _sums[old].Add(position, -_sample.Weights[point]);
            _sizes[old]--;
        }

        _sums[cluster].Add(position, _sample.Weights[point]);
        _sizes[cluster]++;
        _labels[point] = cluster;
    }

    /// <summary>Puts each centre on its cluster's mean, and returns the sum of the squared moves.</summary>
    private double MoveCentres()
    {
        double moved = 0;
        for (int cluster = 0; cluster < _centres.Length; cluster++)
        {
            Vector4 mean = _sizes[cluster] > 0 ? _sums[cluster].Mean : _centres[cluster];
            moved += PointSet.SquaredDistance(mean, _centres[cluster]);
            _centres[cluster] = mean;
        }

        return moved;
    }

    /// <summary>
    /// Puts an empty cluster's centre on the point that is farthest from its own. Returns whether it did.
    /// </summary>
    private bool ReviveEmptyCluster()
    {
        int empty = Array.IndexOf(_sizes, 0);
        if (empty < 0)
        {
            return false;
        }

        float farthest = 0;
        for (int point = 0; point < _sample.Count; point++)
        {
            float distance = PointSet.SquaredDistance(_sample.Points[point], _centres[_labels[point]]);
            if (distance > farthest)
            {
                farthest = distance;
                _centres[empty] = _sample.Points[point];
            }
        }

        return farthest > 0;
    }
}
