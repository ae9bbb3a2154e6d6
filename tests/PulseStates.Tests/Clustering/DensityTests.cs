using System.Globalization;
using PulseStates.Core.Clustering;
using static PulseStates.ClusteringAlgorithm;
using static PulseStates.Tests.Clustering.FeatureTables;

namespace PulseStates.Tests.Clustering;

public class DensityTests
{
    [SkippableTheory]
    [InlineData(0, Dbscan, 0.51, 50, null, null, null)]
    [InlineData(0, Dbscan, 0.51, 0.01, null, null, null)]
    [InlineData(1, Dbscan, 0.3, 10, null, null, null)]
    [InlineData(2, Optics, 0.77, 50, null, null, null)]
    [InlineData(2, Optics, null, 0.01, null, null, null)]
    [InlineData(3, Optics, 0.6, 5, 0.05, 50.0, null)]
    [InlineData(4, Optics, 2.0, 15, 0.02, 0.01, null)]
    [InlineData(5, MeanShift, null, 0, null, null, null)]
    [InlineData(6, MeanShift, null, 0, null, null, 1.0)]
    public void Labels_are_those_of_scikit_learn(int column, ClusteringAlgorithm algorithm, double? epsilon, double minSamples, double? xi, double? minSize, double? bandwidth)
    {
        int[] expected = [.. ReadExpected("cluster-labels.csv").Select(row => (int)row[column])];
        var options = new ClusteringOptions
        {
            Algorithm = algorithm,
            Epsilon = epsilon,
            MinSamples = minSamples > 0 ? minSamples : null,
            Xi = xi,
            MinClusterSize = minSize,
            Bandwidth = bandwidth,
        };
        var result = Cluster(ReadExpected("cluster-features.csv"), options).Single();
        Assert.InRange(AdjustedRandIndex(expected, result.Labels), algorithm == Optics ? 0.95 : 0.99, 1);
        Assert.Equal(expected.Max() + 1, result.ClusterCount);
        Assert.Equal(algorithm == MeanShift ? bandwidth ?? 1.846481 : 0, result.Bandwidth ?? 0, 1e-5);
    }

    [SkippableFact]
    public void Overlapping_blobs_get_the_labels_of_scikit_learn()
    {
        const string Peer = """
            import sys, numpy as np
            from sklearn import cluster
            x = np.loadtxt(sys.argv[1]); x = (x - x.mean(0)) / x.std(0)
            for model in (cluster.DBSCAN(0.35, min_samples=8), cluster.DBSCAN(0.2, min_samples=1), cluster.OPTICS(min_samples=20, xi=0.03),
                          cluster.OPTICS(min_samples=12, max_eps=0.6, xi=0.01, min_cluster_size=30), cluster.MeanShift(bandwidth=0.9)):
                labels = model.fit_predict(x)
                if hasattr(model, "ordering_"):
                    # Version 1.2 mistakes a predecessor's row for its place in the plot; with the rows in plot order they agree.
                    order, place = model.ordering_, np.argsort(model.ordering_)
                    labels = cluster.cluster_optics_xi(
                        reachability=model.reachability_[order], predecessor=np.r_[place, -1][model.predecessor_[order]], ordering=np.sort(order),
                        min_samples=model.min_samples, min_cluster_size=model.min_cluster_size, xi=model.xi)[0][place]
                print(*labels)
            """;
        double[][] rows = Blobs(600, 6, separation: 5);
        using var folder = new ScratchFolder();
        File.WriteAllLines(folder["x.txt"], rows.Select(row => string.Join(' ', row.Select(value => value.ToString("R", CultureInfo.InvariantCulture)))));
        string[] lines = SharedData.RunPython("-c", Peer, folder["x.txt"]).Trim().Split('\n');
        ClusteringOptions[] settings =
        [
            new() { Algorithm = Dbscan, Epsilon = 0.35, MinSamples = 8 },
            new() { Algorithm = Dbscan, Epsilon = 0.2, MinSamples = 1 },
            new() { Algorithm = Optics, Epsilon = double.PositiveInfinity, MinSamples = 20, Xi = 0.03 },
            new() { Algorithm = Optics, Epsilon = 0.6, MinSamples = 12, Xi = 0.01, MinClusterSize = 30 },
            new() { Algorithm = MeanShift, Bandwidth = 0.9 },
        ];
        Assert.Equal(settings.Length, lines.Length);
        Assert.All(settings.Zip(lines), pair =>
            Assert.InRange(AdjustedRandIndex([.. pair.Second.Split(' ').Select(int.Parse)], Cluster(rows, pair.First).Single().Labels), 0.9999, 1));
    }

    [Theory]
    [InlineData(Dbscan)]
    [InlineData(Optics)]
    public void The_search_keeps_the_first_of_the_papers_settings_that_gives_each_count(ClusteringAlgorithm algorithm)
    {
        double[][] rows = Blobs(700, 8, separation: 3.5);
        var direct =
            from step in Enumerable.Range(51, 60)
            from halves in Enumerable.Range(2, 9)
            select Cluster(rows, new() { Algorithm = algorithm, Epsilon = step / 100.0, MinSamples = halves / 200.0 }).Single();
        var expected = direct.Where(result => result.ClusterCount is >= 2 and <= 17).DistinctBy(result => result.ClusterCount).OrderBy(result => result.ClusterCount).ToArray();

        var found = Cluster(rows, new() { Algorithm = algorithm, ClusterCount = [.. Enumerable.Range(2, 16), 300] });
        Assert.True(expected.Length >= 4, "The blobs should give several counts.");
        Assert.Equal(expected.Select(result => result.Command), found.Select(result => result.Command));
        Assert.Equal(expected.Select(result => result.Labels), found.Select(result => result.Labels));
        Assert.Matches("could not reach ClusterCount [0-9, ]*300 with Epsilon 0.51 to 1.1 and MinSamples 7 to 35", Assert.Single(found[0].Warnings));
    }

    [Fact]
    public void A_setting_that_is_given_stays_fixed_in_the_search()
    {
        var result = Cluster(Blobs(600, 3), new() { Algorithm = Dbscan, ClusterCount = [3], MinSamples = 17 }).Single();
        Assert.Equal((3, 17, 0.51), (result.ClusterCount, result.MinSamples, result.Epsilon));
    }

    [Theory]
    [InlineData(Dbscan, 0.01, 0, "only noise points.*larger Epsilon")]
    [InlineData(Optics, 0.01, 0, "only noise points.*larger Epsilon")]
    [InlineData(Dbscan, 5, 1, "only one cluster.*smaller Epsilon")]
    public void Settings_that_divide_nothing_give_a_result_and_advice(ClusteringAlgorithm algorithm, double epsilon, int count, string advice)
    {
        var result = Cluster(Blobs(300, 1), new() { Algorithm = algorithm, Epsilon = epsilon }).Single();
        Assert.Equal((count, count == 0 ? 300 : 0), (result.ClusterCount, result.NoiseCount));
        Assert.Matches(advice, Assert.Single(result.Warnings));
    }

    [Fact]
    public void Mean_shift_keeps_a_small_peak_when_its_kernels_merge()
    {
        double[][] rows = [.. Blobs(24_000, 3, separation: 8), .. Blobs(12, 1, seed: 2).Select(row => new[] { row[0] + 60, row[1] / 4, row[2] / 4, row[3] / 4 })];
        var result = Cluster(rows, new() { Algorithm = MeanShift, Bandwidth = 1.2, Feature = [PulseFeatureName.Amplitude, PulseFeatureName.Width, PulseFeatureName.Position] }).Single();
        Assert.Equal(12, result.ClusterSizes[^1]);
        Assert.InRange(AdjustedRandIndex([.. Enumerable.Range(0, rows.Length).Select(pulse => pulse < 24_000 ? pulse % 3 : 3)], result.Labels), 0.999, 1);
    }
}
