using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>
/// Points in four dimensions, stored axis by axis so that neighbors in the list fill a vector's lanes. An unused axis
/// is zero. The last block is filled with points at infinity, so no kernel needs a scalar tail.
/// </summary>
internal sealed class PointSet
{
    public const int Dimensions = 4;

    /// <summary>A whole number of vectors on every processor.</summary>
    public const int BlockSize = 64;

    private readonly float[] _x, _y, _z, _w;

    public PointSet(int count)
    {
        Count = count;
        int padded = (count + BlockSize - 1) / BlockSize * BlockSize;
        _x = new float[padded];
        _y = new float[padded];
        _z = new float[padded];
        _w = new float[padded];
        _x.AsSpan(count).Fill(float.PositiveInfinity);
    }

    public int Count { get; }

    public int PaddedCount => _x.Length;

    public Vector4 this[int point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_x[point], _y[point], _z[point], _w[point]);
        set
        {
            _x[point] = value.X;
            _y[point] = value.Y;
            _z[point] = value.Z;
            _w[point] = value.W;
        }
    }

    /// <summary>The same operations in the same order as the vector form, so that both give the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredDistance(Vector4 a, Vector4 b)
    {
        Vector4 squares = (a - b) * (a - b);
        return (squares.X + squares.Y) + (squares.Z + squares.W);
    }

    /// <summary>A radius as the kernels compare it. It stays finite, so the padding is never inside.</summary>
    public static float Squared(double radius) => (float)Math.Min(radius * radius, float.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Axis(int axis)
    {
        float[] padded = axis switch { 0 => _x, 1 => _y, 2 => _z, _ => _w };
        return padded.AsSpan(0, Count);
    }

    /// <summary>One vector of points from <paramref name="first"/> on. Bounds are not checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointLanes Load(int first) =>
        new(Simd.Load(_x, first), Simd.Load(_y, first), Simd.Load(_z, first), Simd.Load(_w, first));

    public PointSet Select(ReadOnlySpan<int> points)
    {
        var chosen = new PointSet(points.Length);
        for (int index = 0; index < points.Length; index++)
        {
            chosen[index] = this[points[index]];
        }

        return chosen;
    }

    /// <summary>Squared distances to the points from <paramref name="first"/> on.</summary>
    /// <param name="distances">A whole number of blocks.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaredDistances(Vector4 from, int first, Span<float> distances)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + distances.Length, PaddedCount);
        var origin = new PointLanes(from);
        for (int offset = 0; offset < distances.Length; offset += Vector<float>.Count)
        {
            Load(first + offset).SquaredDistance(origin).CopyTo(distances[offset..]);
        }
    }
}
