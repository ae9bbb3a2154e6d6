using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>A weighted sum of points in double precision.</summary>
internal struct PointSum
{
    private double _x, _y, _z, _w, _weight;

    public readonly Vector4 Mean =>
        new((float)(_x / _weight), (float)(_y / _weight), (float)(_z / _weight), (float)(_w / _weight));

    /// <summary>The sum of squared lengths that the points would have if all stood at their mean.</summary>
    public readonly double SquaresOfMean => (_x * _x + _y * _y + _z * _z + _w * _w) / _weight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredLength(Vector4 point) =>
        (double)point.X * point.X + (double)point.Y * point.Y + (double)point.Z * point.Z + (double)point.W * point.W;

    /// <summary>A negative weight takes a point out again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector4 point, double weight)
    {
        _x += weight * point.X;
        _y += weight * point.Y;
        _z += weight * point.Z;
        _w += weight * point.W;
        _weight += weight;
    }
}
