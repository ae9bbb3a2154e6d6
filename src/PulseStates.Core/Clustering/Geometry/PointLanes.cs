using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>One point in each lane of a vector.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct PointLanes(Vector<float> x, Vector<float> y, Vector<float> z, Vector<float> w)
{
    public readonly Vector<float> X = x, Y = y, Z = z, W = w;

    /// <summary>The same point in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointLanes(in Vector4 point)
        : this(Vector.Create(point.X), Vector.Create(point.Y), Vector.Create(point.Z), Vector.Create(point.W))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PointLanes operator -(PointLanes a, PointLanes b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z, a.W - b.W);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PointLanes operator +(PointLanes a, PointLanes b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z, a.W + b.W);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PointLanes Max(PointLanes a, PointLanes b) => new(
        Vector.MaxNative(a.X, b.X),
        Vector.MaxNative(a.Y, b.Y),
        Vector.MaxNative(a.Z, b.Z),
        Vector.MaxNative(a.W, b.W));

    /// <summary>
    /// Between two boxes. Rounding is monotonic, so it never exceeds a distance between their points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SquaredGap(PointLanes lowA, PointLanes highA, PointLanes lowB, PointLanes highB)
    {
        PointLanes apart = Max(lowA - highB, lowB - highA);
        return Max(apart, default).SquaredLength();
    }

    /// <summary>Zero in the lanes whose mask is clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointLanes Where(Vector<int> mask)
    {
        var bits = Vector.AsVectorSingle(mask);
        return new(X & bits, Y & bits, Z & bits, W & bits);
    }

    /// <summary>Without fused multiplies, so that every processor rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> SquaredLength() => (X * X + Y * Y) + (Z * Z + W * W);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> SquaredDistance(PointLanes other) => (this - other).SquaredLength();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 Sum() => new(Vector.Sum(X), Vector.Sum(Y), Vector.Sum(Z), Vector.Sum(W));
}
