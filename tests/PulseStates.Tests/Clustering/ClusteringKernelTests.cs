using System.Numerics;
using PulseStates.Core.Clustering.Density;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Clustering.MeanShift;

namespace PulseStates.Tests.Clustering;

/// <summary>Each vector kernel against plain loops, at sizes that end inside a block, and on a coarse grid that is full of ties.</summary>
[Trait("Category", "Kernel")]
public class ClusteringKernelTests
{
    private static readonly RunContext Context = new();

    public static TheoryData<int, bool> Tables => new() { { 3, false }, { 64, false }, { 333, false }, { 450, true } };

    [Theory]
    [MemberData(nameof(Tables))]
    public void Nearest_centre_matches_a_plain_search(int count, bool ties)
    {
        PointSet points = Make(count, ties);
        Vector4[] centres = [points[2], points[0], points[1], points[0], Vector4.One];
        var (labels, distances) = (new int[points.PaddedCount], new float[points.PaddedCount]);
        NearestCentre.Find(points, 0, centres, labels, distances);
        for (int point = 0; point < count; point++)
        {
            float[] all = [.. centres.Select(centre => Distance(centre, points[point]))];
            Assert.Equal((Array.IndexOf(all, all.Min()), all.Min()), (labels[point], distances[point]));
        }
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void Neighbor_distances_match_a_sort(int count, bool ties)
    {
        var index = new BlockIndex(Make(count, ties), Context);
        int[] ranks = [1, 2, (count / 3) + 2, count];
        foreach (float limit in new[] { 4, float.MaxValue })
        {
            float[][] found = NeighborDistances.Find(index, ranks, limit, Context);
            for (int slot = 0; slot < count; slot++)
            {
                float[] sorted = [.. DistancesFrom(index.Points, slot).Order()];
                Assert.Equal(ranks.Select(rank => sorted[rank - 1] <= limit ? sorted[rank - 1] : float.PositiveInfinity), found.Select(column => column[slot]));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_mean_shift_step_matches_a_plain_mean(int count, bool ties)
    {
        PointSet points = Make(count, ties);
        var index = new BlockIndex(points, Context);
        for (int point = 0; point < count; point += 2)
        {
            Vector4[] inside = [.. Enumerable.Range(0, count).Select(other => points[other]).Where(other => Distance(other, points[point]) <= 2)];
            Climber step = PeakClimber.Step(index, points[point], 2, new BlockSearch(index));
            Assert.Equal(inside.Length, step.Neighbors);
            Assert.InRange(Vector4.Distance(step.Position, inside.Aggregate(Vector4.Add) / inside.Length), 0, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void Dbscan_matches_the_textbook(int count, bool ties)
    {
        PointSet points = Make(count, ties);
        int[][] near = [.. Enumerable.Range(0, count).Select(point => DistancesFrom(points, point).Index().Where(other => other.Item <= 0.25f).Select(other => other.Index).ToArray())];
        int[] expected = [.. Enumerable.Repeat(-1, count)];
        void Grow(int point, int cluster)
        {
            if (expected[point] < 0)
            {
                expected[point] = cluster;
                Array.ForEach(near[point].Length >= 4 ? near[point] : [], other => Grow(other, cluster));
            }
        }

        foreach (int core in Enumerable.Range(0, count).Where(point => near[point].Length >= 4))
        {
            Grow(core, expected.Max() + 1);
        }

        Assert.Equal(expected, new DbscanClusterer().Cluster(points, new() { Epsilon = 0.5, MinSamples = 4 }, Context)[0].Labels);
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void The_reachability_plot_matches_the_textbook_at_each_falling_radius(int count, bool ties)
    {
        PointSet points = Make(count, ties);
        float[][] distances = [.. Enumerable.Range(0, count).Select(point => DistancesFrom(points, point))];
        float[] cores = [.. distances.Select(row => row.Order().ElementAt(2))];
        var index = new BlockIndex(points, Context);
        var plot = new ReachabilityPlot(index, [.. index.Ids.Select(point => cores[point])]);
        foreach (float radius in new[] { float.MaxValue, 1, 0.5f, 0.2f })
        {
            plot.Draw(radius, Context);
            var open = Enumerable.Range(0, count).Select(point => (Point: point, Reach: float.PositiveInfinity, From: -1)).ToList();
            for (int place = 0; place < count; place++)
            {
                var next = open.MinBy(entry => entry.Reach);
                Assert.Equal((place, Math.Sqrt(next.Reach), next.From), (plot.Places[next.Point], plot.Heights[place], plot.PredecessorPlace(place)));
                open.Remove(next);
                open = open.ConvertAll(entry =>
                    Math.Max(cores[next.Point], distances[next.Point][entry.Point]) is var offer && offer <= radius && offer < entry.Reach ? (entry.Point, offer, place) : entry);
            }
        }
    }

    private static PointSet Make(int count, bool ties) =>
        FeatureTables.Points([.. FeatureTables.Blobs(count, 3, separation: 4).Select(row => ties ? Array.ConvertAll(row, value => Math.Round(value / 2)) : row)]);

    private static float[] DistancesFrom(PointSet points, int point) => [.. Enumerable.Range(0, points.Count).Select(other => Distance(points[point], points[other]))];

    private static float Distance(Vector4 a, Vector4 b)
    {
        float x = a.X - b.X, y = a.Y - b.Y, z = a.Z - b.Z, w = a.W - b.W;
        return ((x * x) + (y * y)) + ((z * z) + (w * w));
    }
}
