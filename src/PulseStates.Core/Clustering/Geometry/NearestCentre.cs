using System.Numerics;
using System.Runtime.CompilerServices;

namespace PulseStates.Core.Clustering.Geometry;

/// <summary>The kernel that gives each point to its nearest centre.</summary>
internal static class NearestCentre
{
    /// <summary>Labels the points from <paramref name="first"/> on; a tie goes to the first centre.</summary>
    /// <param name="labels">A whole number of blocks.</param>
    /// <param name="distances">As long as the labels: the squared distance to that centre.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(PointSet points, int first, ReadOnlySpan<Vector4> centres, Span<int> labels, Span<float> distances)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + labels.Length, points.PaddedCount);
        for (int offset = 0; offset < labels.Length; offset += Vector<float>.Count)
        {
            PointLanes lanes = points.Load(first + offset);
            var least = new Vector<float>(float.PositiveInfinity);
            Vector<int> nearest = Vector<int>.Zero, index = Vector<int>.Zero;
            foreach (ref readonly Vector4 centre in centres)
            {
                Vector<float> distance = lanes.SquaredDistance(new PointLanes(centre));
                nearest = Vector.ConditionalSelect(Vector.LessThan(distance, least), index, nearest);
                least = Vector.MinNative(distance, least);
                index += Vector<int>.One;
            }

            nearest.CopyTo(labels[offset..]);
            least.CopyTo(distances[offset..]);
        }
    }
}
