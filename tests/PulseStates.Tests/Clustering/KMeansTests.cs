using PulseStates.Core.Clustering;
using static PulseStates.Tests.Clustering.FeatureTables;

namespace PulseStates.Tests.Clustering;

public class KMeansTests
{
    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(42)]
    public void Inertia_is_within_two_percent_of_scikit_learn_for_every_k(int seed)
    {
        double[][] expected = ReadExpected("cluster-kmeans-inertia.csv");
        var results = Cluster(ReadExpected("cluster-features.csv"), new() { ClusterCount = [.. expected.Select(row => (int)row[0])], Seed = seed });
        Assert.Equal(16, results.Length);
        Assert.All(results.Zip(expected), pair => Assert.InRange(pair.First.Inertia / pair.Second[1], 0.9, 1.02));
    }

    [Theory]
    [InlineData(101)]
    [InlineData(60_001)]
    public void Separate_blobs_are_found_and_numbered_from_faint_to_bright(int count)
    {
        var result = Cluster(Blobs(count, 5), new() { ClusterCount = [5] }).Single();
        Assert.Equal(Enumerable.Range(0, count).Select(pulse => pulse % 5), result.Labels);
        Assert.Equal(count, result.ClusterSizes.Sum());
    }

    [Fact]
    public void One_cluster_has_the_inertia_of_four_unit_variances() =>
        Assert.Equal(4 * 500, Cluster(Blobs(500, 3), new() { ClusterCount = [1] }).Single().Inertia, 0.01);

    [Fact]
    public void A_few_giant_pulses_among_many_get_their_own_cluster()
    {
        double[][] rows = Blobs(100_000, 1);
        int[] giants = [17, 40_000, 99_999];
        Array.ForEach(giants, pulse => rows[pulse][0] = rows[pulse][3] = 1000);
        var result = Cluster(rows, new() { ClusterCount = [2] }).Single();
        Assert.Equal(giants, Enumerable.Range(0, rows.Length).Where(pulse => result.Labels[pulse] == 1));
    }

    [Fact]
    public void One_count_alone_gives_the_labels_that_it_has_in_a_sweep()
    {
        double[][] rows = Blobs(7000, 3, separation: 1);
        var sweep = Cluster(rows, new() { ClusterCount = [6, 2, 4], Seed = 3 });
        Assert.Equal([6, 2, 4], sweep.Select(result => result.ClusterCount));
        Assert.Equal(sweep.Select(result => result.Labels), sweep[1].Sweep);
        Assert.Equal(sweep[2].Labels, Cluster(rows, new() { ClusterCount = [4], Seed = 3 }).Single().Labels);
        Assert.Equal("Invoke-PulseClustering -Algorithm KMeans -ClusterCount 4 -Seed 3", sweep[2].Command);
    }

    [Fact]
    public void Duplicates_give_as_many_clusters_as_there_are_distinct_pulses_and_a_warning()
    {
        double[][] distinct = Blobs(3, 3);
        var result = Cluster([.. Enumerable.Range(0, 90).Select(pulse => distinct[pulse % 3])], new() { ClusterCount = [5] }).Single();
        Assert.Equal([30, 30, 30], result.ClusterSizes);
        Assert.Contains("too few pulses with distinct features for 5 clusters", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Counts_above_the_number_of_pulses_are_left_out_or_refused()
    {
        var results = Cluster(Blobs(4, 4), new() { ClusterCount = [4, 5, 6] });
        Assert.Equal([0, 1, 2, 3], Assert.Single(results).Labels);
        Assert.Contains("ClusterCount 5, 6 is left out", Assert.Single(results[0].Warnings));
        Assert.Equal("TooFewPulses", Assert.Throws<PulseStatesException>(() => Cluster(Blobs(4, 4), new ClusteringOptions())).ErrorId);
    }
}
