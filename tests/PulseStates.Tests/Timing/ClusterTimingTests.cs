using System.Text.Json;
using PulseStates.Core.Clustering;
using PulseStates.Core.Profiles;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.Timing;

public sealed class ClusterTimingTests
{
    [SkippableFact]
    public void The_unclustered_formal_error_of_J2145_is_the_papers() =>
        Assert.InRange(Stages.J2145().Normalized().Cleaned().Clustered(2).Timed().UnclusteredFormalError, 0.050, 0.066);

    [SkippableFact]
    public void Clustering_lowers_the_formal_error_of_real_single_pulses()
    {
        ClusterToa toa = Stages.Open(SharedData.Data("sp-B1839-04-wsrt-4165.fits")).Normalized().Cleaned().Clustered(7).Timed();
        Assert.Equal(83, toa.UnclusteredFormalError, 0.15 * 83);
        Assert.True(toa.FormalError < toa.UnclusteredFormalError);
    }

    [SkippableFact]
    public void Formal_errors_match_the_NumPy_peer()
    {
        using var folder = new ScratchFolder();
        ClusterToa toa = Stages.Make(folder, "--pulses 30000 --per-file 6000").Normalized().Cleaned().Clustered(7).Timed();
        JsonElement peer = JsonDocument.Parse(SharedData.RunTool("baseline.py", folder.Root, "--k", "7", "7")).RootElement.GetProperty("formal_error_us");
        Assert.Equal(1, toa.UnclusteredFormalError / peer.GetProperty("1").GetDouble(), 0.1);
        Assert.Equal(1, toa.FormalError / peer.GetProperty("7").GetDouble(), 0.1);
        Assert.True(toa.Shift < 0);
    }

    [Fact]
    public void Known_states_get_their_closed_form_errors_and_a_null_gets_no_weight()
    {
        // Bright and early, faint and late, null; the template is their mean.
        double[][] states = [Pulsar.Gaussian(256, 127, 3, 6), Pulsar.Gaussian(256, 129, 5, 2), new double[256]];
        PulseObservation observation = Pulsar.Observe(
            ArraySource.Describe(3000, 1, 256), [.. states[0].Zip(states[1], (a, b) => a + b)], (pulse, _) => Pulsar.Noisy(states[pulse % 3], pulse, 0));
        var options = new ClusteringOptions { Label = [.. Enumerable.Range(0, 3000).Select(pulse => pulse % 3)] };
        ClusterToa toa = PulseClusterer.Cluster(observation.Measured(), options, new RunContext()).Single().Timed();
        static double Error(double height, double sigma) => 1e4 / 256 * Math.Sqrt(2 * sigma / Math.Sqrt(Math.PI) / 1000) / height;
        Assert.Equal(1, toa.Clusters[0].FormalError / Error(6, 3), 0.03);
        Assert.Equal(1, toa.Clusters[1].FormalError / Error(2, 5), 0.03);
        Assert.Equal(1, toa.FormalError * double.Hypot(1 / Error(6, 3), 1 / Error(2, 5)), 0.03);
        Assert.Equal(0, toa.Clusters[2].Weight);
        Assert.Contains(toa.Warnings, warning => warning.Contains("weight 0: 2", StringComparison.Ordinal));
        Assert.InRange(toa.WeightedOffset / toa.FormalError, -0.2, 0.2);
        Assert.True(toa.Shift < 0);
    }

    [Fact]
    public void Without_a_model_the_arrival_time_is_conventional_in_either_order_of_steps()
    {
        PulseObservation observation = new SimulationOptions { PulseCount = 512, BinCount = 256, RfiFraction = 0.05 }.Observe();
        PulseToa plain = observation.Cleaned().Timed();
        Assert.All(new[] { observation.Normalized().Cleaned(), observation.Cleaned().Normalized() }.Select(steps => steps.Clustered(3).Timed()), toa =>
        {
            Assert.Equal(plain.Offset, toa.Offset, 1e-3 * plain.Error);
            Assert.Equal(plain.Error, toa.Error, 1e-3 * plain.Error);
        });
    }

    [Fact]
    public void Gaussian_components_recover_a_noisy_profile_round_phase_zero()
    {
        double[] truth = [.. Pulsar.Gaussian(256, 254, 4, 30).Zip(Pulsar.Gaussian(256, 12, 6, 12), Pulsar.Gaussian(256, 100, 3, 8)).Select(parts => parts.First + parts.Second + parts.Third)];
        GaussianComponents fit = GaussianComponents.Fit([.. Pulsar.Noisy(truth, 0, 0, 0.3).Select(value => value - 50.0)]);
        Assert.InRange(fit.Count, 3, 10);
        Assert.InRange(fit.Template.Zip(truth, (a, b) => a - b).Rms(), 0, 0.3 / 2);
    }

    [Fact]
    public void A_cluster_whose_interpulse_is_the_brighter_is_not_shifted_by_half_a_turn()
    {
        static double[] Pair(double main, double inter) => [.. Pulsar.Gaussian(128, 30, 2, main).Zip(Pulsar.Gaussian(128, 94, 2, inter), (a, b) => a + b)];
        double[][] states = [Pair(10, 2), Pair(2, 5)];
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(400, 1, 128), Pair(6, 3.5), (pulse, _) => Pulsar.Noisy(states[pulse % 2], pulse, 0));
        var options = new ClusteringOptions { Label = [.. Enumerable.Range(0, 400).Select(pulse => pulse % 2)] };
        ClusterToa toa = PulseClusterer.Cluster(observation.Measured(), options, new RunContext()).Single().Timed();
        Assert.All(toa.Clusters, cluster => Assert.Equal(0, cluster.Shift, 5 * cluster.FormalError));
    }
}
