using System.Numerics;
using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>The kernel that gives each point to its nearest centre.</summary>
internal static unsafe class NearestCentre
{
    /// <summary>Labels the points from <paramref name="first"/> on; a tie goes to the first centre.</summary>
    /// <param name="labels">A whole number of blocks.</param>
    /// <param name="distances">As long as the labels: the squared distance to that centre.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(
        PointSet points, int first, ReadOnlySpan<Vector4> centres, Span<int> labels, Span<float> distances)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + labels.Length, points.PaddedCount);
        fixed (int* labelStart = labels)
        fixed (float* distanceStart = distances[..labels.Length])
        {
            if (WideLanes.IsSupported)
            {
                Find<WideLanes>(points, first, labels.Length, centres, labelStart, distanceStart);
            }
            else
            {
                Find<PortableLanes>(points, first, labels.Length, centres, labelStart, distanceStart);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Find<T>(
        PointSet points, int first, int count, ReadOnlySpan<Vector4> centres, int* labels, float* distances)
        where T : unmanaged, ILanes<T>
    {
        fixed (float* xs = points.Axis(0), ys = points.Axis(1), zs = points.Axis(2), ws = points.Axis(3))
        {
            for (int offset = 0; offset < count; offset += T.Count)
            {
                T x = T.Load(xs + first + offset);
                T y = T.Load(ys + first + offset);
                T z = T.Load(zs + first + offset);
                T w = T.Load(ws + first + offset);
                T least = T.All(float.PositiveInfinity);
                T nearest = default;
                for (int label = 0; label < centres.Length; label++)
                {
                    T dx = x - T.All(centres[label].X);
                    T dy = y - T.All(centres[label].Y);
                    T dz = z - T.All(centres[label].Z);
                    T dw = w - T.All(centres[label].W);
                    T distance = (dx * dx + dy * dy) + (dz * dz + dw * dw);

                    // A label is only ever copied, so it can ride in a float's bits.
                    nearest = T.IfLess(distance, least, T.All(BitConverter.Int32BitsToSingle(label)), nearest);
                    least = T.Min(distance, least);
                }

                T.Store(nearest, (float*)(labels + offset));
                T.Store(least, distances + offset);
            }
        }
    }
}
