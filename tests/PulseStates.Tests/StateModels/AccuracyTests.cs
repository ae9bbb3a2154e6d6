using MathNet.Numerics.Statistics;
using PulseStates.Core.Simulation;

namespace PulseStates.Tests.StateModels;

/// <summary>Small seeded versions of the accuracy benchmark. With 200 epochs a scatter is known to 5 %.</summary>
public sealed class AccuracyTests
{
    [Theory]
    [InlineData(SimulatedEmission.Jitter, 0.92)]
    [InlineData(SimulatedEmission.TwoState, 0.75)]
    [InlineData(SimulatedEmission.Faint, 0.98)]
    [InlineData(SimulatedEmission.Steady, 1.03)]
    [InlineData(SimulatedEmission.Nulling, 1.03)]
    [InlineData(SimulatedEmission.ModeChanging, 0.75)]
    [InlineData(SimulatedEmission.Drifting, 1.03)]
    public void Fresh_epochs_scatter_less_and_by_their_errors(SimulatedEmission emission, double most)
    {
        PulseStateModel model = Campaign.Model(emission);
        var epochs = Campaign.Time(Campaign.Of(emission), model, 200);
        double mean = epochs.Average(epoch => epoch.Miss), scatter = epochs.Select(epoch => epoch.Miss).StandardDeviation();
        Assert.InRange(scatter / epochs.Select(epoch => epoch.ConventionalMiss).StandardDeviation(), 0, most);
        Assert.InRange(epochs.Select(epoch => (epoch.Miss - mean) / epoch.Toa.Error).Rms(), 0.85, 1.15);
        Assert.InRange(epochs.Select(epoch => epoch.ConventionalMiss / epoch.Toa.ConventionalError).Rms(), 0.85, 1.15);
        Assert.InRange(mean / double.Hypot(model.ReferenceError, scatter / Math.Sqrt(epochs.Length)), -4, 4);
        Assert.InRange(epochs.Count(epoch => epoch.Toa.Warnings.Length > 0), 0, 6);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(1.5)]
    [InlineData(3)]
    public void A_change_of_noise_does_not_move_the_answer(double factor)
    {
        PulseStateModel model = Campaign.Model(SimulatedEmission.Jitter);
        SimulationOptions options = Campaign.Of(SimulatedEmission.Jitter, 100_000);
        ClusterToa usual = options.Observe().Timed(model), other = (options with { SignalToNoise = options.SignalToNoise / factor }).Observe().Timed(model);
        Assert.InRange((other.Offset - usual.Offset) / other.Error, -2, 2);
        Assert.True(other.Error < 1.2 * other.ConventionalError);
    }

    [Theory]
    [InlineData(SimulatedEmission.Jitter)]
    [InlineData(SimulatedEmission.ModeChanging)]
    public void A_few_pulses_get_the_jitter_of_the_weights_that_they_use(SimulatedEmission emission)
    {
        var epochs = Campaign.Time(Campaign.Of(emission, 7), Campaign.Model(emission), 300);
        Assert.InRange(epochs.Select(epoch => epoch.Miss).StandardDeviation() / epochs.Select(epoch => epoch.Toa.Error).Rms(), 0.75, 1.25);
    }

    [Fact]
    public void The_papers_weights_have_true_errors_too()
    {
        var epochs = Campaign.Time(Campaign.Of(SimulatedEmission.Jitter), Campaign.Model(SimulatedEmission.Jitter), 200, StateWeighting.Paper);
        double mean = epochs.Average(epoch => epoch.Miss);
        Assert.InRange(epochs.Select(epoch => (epoch.Miss - mean) / epoch.Toa.Error).Rms(), 0.85, 1.15);
        Assert.All(epochs, epoch => Assert.Equal(epoch.Toa.Clusters.Where(cluster => cluster.Weight > 0).Sum(cluster => cluster.Weight * cluster.Offset), epoch.Toa.Offset, 1e-6));
    }

    [Theory]
    [InlineData(SimulatedEmission.Jitter)]
    [InlineData(SimulatedEmission.TwoState)]
    [InlineData(SimulatedEmission.Faint)]
    public void Few_training_pulses_do_no_harm(SimulatedEmission emission)
    {
        PulseStateModel model = Campaign.Of(emission, 300, 1).Observe().Trained(7);
        ClusterToa toa = Campaign.Of(emission, 30000).Observe().Timed(model);
        Assert.NotEqual(StateModelKind.States, model.Kind);
        Assert.InRange(toa.Error / toa.ConventionalError, 0, 1.03);
        Assert.InRange(toa.ShapeDeviation.Value, 0, 2.5);
    }

    [Theory]
    [InlineData(SimulatedEmission.TwoState, 1)]
    [InlineData(SimulatedEmission.TwoState, 2)]
    [InlineData(SimulatedEmission.Faint, 1)]
    public void A_small_model_keeps_its_promise_and_has_true_errors(SimulatedEmission emission, int seed)
    {
        PulseStateModel model = Campaign.Of(emission, 1200, seed).Observe().Trained(7);
        var epochs = Campaign.Time(Campaign.Of(emission), model, 200);
        double mean = epochs.Average(epoch => epoch.Miss), ratio = epochs.Select(epoch => epoch.Miss).StandardDeviation() / epochs.Select(epoch => epoch.ConventionalMiss).StandardDeviation();
        Assert.Equal(model.ScatterRatio, ratio, 0.12);
        Assert.InRange(epochs.Select(epoch => (epoch.Miss - mean) / epoch.Toa.Error).Rms(), 0.85, 1.15);
    }

    [Fact]
    public void States_that_are_only_sorted_noise_never_pay() => Assert.All(
        Enumerable.Range(1, 10), seed => Assert.Equal(StateModelKind.Conventional, Campaign.Of(SimulatedEmission.Steady, 1200, seed).Observe().Trained(7).Kind));

    [Fact]
    public void A_steady_pulsar_gets_exactly_the_conventional_time()
    {
        PulseStateModel model = Campaign.Model(SimulatedEmission.Steady);
        PulseObservation observation = (Campaign.Of(SimulatedEmission.Steady) with { Shift = 1234 }).Observe();
        Assert.Equal((StateModelKind.Conventional, 1), (model.Kind, model.ScatterRatio));
        Assert.Equal(0, (double)((observation.Timed().Mjd.Value - observation.Timed(model).Mjd.Value) * 86400), 1e-10);
    }

    [SkippableFact]
    public void Real_sub_integrations_gain_from_linear_weights_on_the_same_phase_reference()
    {
        PulseObservation observation = Stages.J2145().Normalized();
        PulseStateModel model = observation.Trained(3);
        Assert.Equal(StateModelKind.Linear, model.Kind);
        Assert.InRange(model.ScatterRatio, 0.6, 0.92);
        ClusterToa toa = observation.Timed(model);
        Assert.InRange((double)((toa.Mjd.Value - observation.Timed().Mjd.Value) * 86400e6m) / toa.Error, -1, 1);
    }
}
