using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Clustering.Geometry;

namespace PulseStates.Core.Clustering.KMeans;

/// <summary>Lloyd's iteration. Only a point that changes cluster touches the sums, so a pass costs little more than its distances.</summary>
internal sealed class Lloyd
{
    private const int ChunkSize = 16 * PointSet.BlockSize;
    private const int MostIterations = 300;

    /// <summary>The sum of the centres' squared moves at which to stop: scikit-learn's, for features of unit variance.</summary>
    private const double Tolerance = 1e-4;

    private readonly WeightedPoints _sample;
    private readonly Vector4[] _centres;
    private readonly PointSum[] _sums;
    private readonly int[] _sizes, _labels;

    private Lloyd(WeightedPoints sample, Vector4[] centres)
    {
        (_sample, _centres, _sums, _sizes) = (sample, centres, new PointSum[centres.Length], new int[centres.Length]);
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
            resting = state.MoveCentres() <= Tolerance;
            resting &= !state.ReviveEmptyCluster();
            state.Assign();
        }

        return state._labels;
    }

    /// <summary>The weighted sum of squared distances to the nearest centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Inertia(WeightedPoints sample, Vector4[] centres)
    {
        Span<int> labels = stackalloc int[PointSet.BlockSize];
        Span<float> distances = stackalloc float[PointSet.BlockSize];
        double sum = 0;
        for (int first = 0; first < sample.Count; first += PointSet.BlockSize)
        {
            NearestCentre.Find(sample.Points, first, centres, labels, distances);
            ReadOnlySpan<float> weights = sample.Weights.AsSpan(first, Math.Min(PointSet.BlockSize, sample.Count - first));
            for (int offset = 0; offset < weights.Length; offset++)
            {
                sum += weights[offset] * distances[offset];
            }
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
            int length = Math.Min(ChunkSize, _sample.Points.PaddedCount - first);
            NearestCentre.Find(_sample.Points, first, _centres, nearest[..length], distances);
            Span<int> labels = _labels.AsSpan(first, Math.Min(length, _sample.Count - first));
            for (int offset = 0; offset < labels.Length; offset++)
            {
                if (labels[offset] != nearest[offset])
                {
                    Move(first + offset, nearest[offset]);
                }
                else
                {
                    offset += labels[offset..].CommonPrefixLength(nearest[offset..]) - 1;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int point, int cluster)
    {
        Vector4 position = _sample.Points[point];
        if (_labels[point] is >= 0 and int old)
        {
            _sums[old].Add(position, -_sample.Weights[point]);
            _sizes[old]--;
        }

        _sums[cluster].Add(position, _sample.Weights[point]);
        _sizes[cluster]++;
        _labels[point] = cluster;
    }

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

    /// <summary>Puts an empty cluster's centre on the worst-served point. False if none is empty, or every point lies on a centre.</summary>
    private bool ReviveEmptyCluster()
    {
        int empty = Array.IndexOf(_sizes, 0);
        float farthest = 0;
        for (int point = 0; empty >= 0 && point < _sample.Count; point++)
        {
            float distance = PointSet.SquaredDistance(_sample.Points[point], _centres[_labels[point]]);
            if (distance > farthest)
            {
                (farthest, _centres[empty]) = (distance, _sample.Points[point]);
            }
        }

        return farthest > 0;
    }
}
