using PulseStates.Core.Clustering;
using static PulseStates.ClusteringAlgorithm;
using static PulseStates.Tests.Clustering.FeatureTables;

namespace PulseStates.Tests.Clustering;

public class PulseClustererTests
{
    private static readonly double[] Flagged = [double.NaN, double.NaN, double.NaN, double.NaN];

    public static TheoryData<ClusteringAlgorithm> Algorithms => [.. Enum.GetValues<ClusteringAlgorithm>()];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Flagged_pulses_keep_their_rows_and_a_constant_feature_is_named(ClusteringAlgorithm algorithm)
    {
        double[][] rows = [.. Blobs(900, 3).Select((row, pulse) => pulse % 7 == 0 ? Flagged : [row[0], row[1], row[2], 0.1])];
        var result = Cluster(rows, ThreeClusters(algorithm)).Single();
        Assert.Equal(Enumerable.Range(0, 900).Select(pulse => pulse % 7 == 0 ? -2 : pulse % 3), result.Labels);
        Assert.StartsWith("Energy is the same for every pulse", Assert.Single(result.Warnings));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Identical_pulses_or_a_single_one_give_a_result_with_warnings(ClusteringAlgorithm algorithm)
    {
        foreach (int count in new[] { 1, 2, 500 })
        {
            var result = Cluster([.. Enumerable.Repeat(new double[] { 1, 2, 3, 4 }, count)], new() { Algorithm = algorithm, ClusterCount = algorithm == KMeans ? [1] : null }).Single();
            Assert.Single(result.Labels.Distinct());
            Assert.Equal(count, result.ClusterSizes.Sum() + result.NoiseCount);
            Assert.NotEmpty(result.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Work_reports_progress_and_stops_when_asked(ClusteringAlgorithm algorithm)
    {
        using var stop = new CancellationTokenSource();
        var context = new RunContext { Token = stop.Token, OnProgress = (_, _) => stop.Cancel() };
        Assert.ThrowsAny<OperationCanceledException>(() => Cluster(Blobs(3000, 3), ThreeClusters(algorithm), context));
    }

    [Fact]
    public void Only_the_chosen_features_count()
    {
        // Width tells blob 1 from blobs 0 and 2.
        var result = Cluster(Blobs(300, 3), new() { ClusterCount = [2], Feature = [PulseFeatureName.Width] }).Single();
        Assert.Equal(1, AdjustedRandIndex([.. Enumerable.Range(0, 300).Select(pulse => pulse % 3 % 2)], result.Labels), 1e-12);
    }

    [Fact]
    public void Given_labels_keep_their_order_and_flagged_pulses_stay_out()
    {
        double[][] rows = [.. Blobs(5, 1), Flagged];
        var result = Cluster(rows, new() { Label = [1, 0, -1, -2, 1, 0] }).Single();
        Assert.Equal([1, 0, -1, -2, 1, -2], result.Labels);
        Assert.Equal(("Label", 2, 1), (result.Algorithm, result.ClusterCount, result.NoiseCount));
        Assert.Empty(result.Warnings);

        result = Cluster(rows, new() { Label = [int.MaxValue, 0, 5, 5, 0, 1] }).Single();
        Assert.Equal([2, 0, 1, 1, 0, -2], result.Labels);
        Assert.Contains("Cluster 1 of the given labels is empty", Assert.Single(result.Warnings));
        Assert.Equal("LabelCountMismatch", Assert.Throws<PulseStatesException>(() => Cluster(rows, new() { Label = [0, 1] })).ErrorId);
    }

    [Fact]
    public void Labels_follow_the_rows_that_were_offered()
    {
        var result = Cluster(Blobs(5, 1), new() { Rows = [4, 1, 2], Label = [0, 1, 1] }).Single();
        Assert.Equal([-2, 1, 1, -2, 0], result.Labels);
        Assert.StartsWith("Only 3 of the 5 pulses", Assert.Single(result.Warnings));
    }

    [Fact]
    public void An_observation_that_is_all_flagged_is_an_error() =>
        Assert.Equal("TooFewPulses", Assert.Throws<PulseStatesException>(() => Cluster([Flagged, Flagged], new())).ErrorId);

    [Fact]
    public void Settings_that_cannot_work_or_would_be_ignored_are_refused_by_name()
    {
        (ClusteringOptions Options, string Text)[] cases =
        [
            (new() { Epsilon = 0.5 }, "set Algorithm to Dbscan or Optics"),
            (new() { Algorithm = MeanShift, ClusterCount = [3] }, "MeanShift has no setting ClusterCount"),
            (new() { Algorithm = Dbscan, Xi = 0.1 }, "Dbscan has no setting Xi"),
            (new() { Algorithm = Dbscan, Epsilon = double.NaN }, "Epsilon"),
            (new() { Algorithm = Dbscan, MinSamples = 2.5 }, "MinSamples"),
            (new() { Algorithm = Optics, MinSamples = 1 }, "MinSamples"),
            (new() { Algorithm = Optics, Xi = 1 }, "Xi"),
            (new() { Algorithm = MeanShift, Bandwidth = 0 }, "Bandwidth"),
            (new() { ClusterCount = [0] }, "ClusterCount"),
            (new() { Label = [0], ClusterCount = [2] }, "Label"),
            (new() { Label = [-3] }, "label"),
        ];
        Assert.All(cases, item => Assert.Contains(item.Text, Assert.Throws<PulseStatesException>(() => PulseClusterer.Check(item.Options)).Message));
    }

    private static ClusteringOptions ThreeClusters(ClusteringAlgorithm algorithm) => new()
    {
        Algorithm = algorithm,
        ClusterCount = algorithm == KMeans ? [3] : null,
        Xi = algorithm == Optics ? 0.5 : null,
        Bandwidth = algorithm == MeanShift ? 1 : null,
    };
}
