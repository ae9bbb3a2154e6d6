using MathNet.Numerics.Statistics;
using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels;

namespace PulseStates.Tests.StateModels;

public sealed class CampaignTrainingTests
{
    private static readonly Days Usual = new();
    private static readonly Lazy<PulseStateModel> Model = new(() => Days.Train(Usual.Take(0, 10)));

    [Fact]
    public void Days_of_any_phase_and_flux_give_a_promise_that_holds_on_others()
    {
        (double ratio, double overError, int warned) = Score(Model.Value, Usual, 120);
        Assert.Equal(10, Model.Value.ObservationCount);
        Assert.InRange(ratio, 0, 0.7);
        Assert.Equal(Model.Value.ScatterRatio, ratio, 0.12);
        Assert.InRange(overError, 0.8, 1.2);
        Assert.InRange(warned, 0, 2);
    }

    [Fact]
    public void A_short_piece_gains_too()
    {
        (double ratio, double overError, _) = Score(Model.Value, Usual with { PulseCount = 12 }, 200);
        Assert.InRange(ratio, 0, 0.8);
        Assert.InRange(overError, 0.7, 1.3);
    }

    [Fact]
    public void Too_few_rows_to_measure_an_error_get_the_jitter_of_the_training_days()
    {
        Days few = Usual with { PulseCount = 5 };
        Assert.Equal(ToaErrorKind.Modelled, few.Observe(50).Timed(Model.Value).ErrorKind);
        Assert.InRange(Score(Model.Value, few, 200).OverError, 0.7, 1.3);
    }

    [Fact]
    public void A_profile_that_changes_between_days_does_not_make_errors_too_small()
    {
        Days changing = Usual with { Trailing = day => 1 + 0.15 * new SeededRandom(day, 5).NextGaussian() };
        (double ratio, double overError, int warned) = Score(Days.Train(changing.Take(0, 16)), changing, 80);
        Assert.InRange(ratio, 0, 1.02);
        Assert.InRange(overError, 0, 1.3);
        Assert.InRange(warned, 0, 4);
    }

    /// <summary>Soft steps are then far narrower than the pulse, and could seem to follow a shift that they ignore.</summary>
    [Fact]
    public void Rows_that_vary_as_little_as_sub_integrations_promise_no_gain_that_is_not_there()
    {
        Days calm = Usual with { Wander = 0.02, Modulation = 0, Noise = _ => 0.002 };
        Assert.InRange(Days.Train(calm.Take(0, 12)).ScatterRatio, 0.97, 1);
    }

    /// <summary>Such a template matches the noise of every training pulse, also of those that are held out.</summary>
    [Fact]
    public void A_template_made_of_the_training_pulses_promises_no_gain_that_is_not_there()
    {
        Days steady = Usual with { Modulation = 0, Noise = _ => 2, PulseCount = 300 };
        PulseObservation[] days = steady.Take(0, 1);
        double[] mean = Reducer.Profile(days[0], new RunContext()).Intensity;
        PulseStateModel model = Days.Train([days[0] with { GivenTemplate = new TemplateSource("own", mean) }]);
        Assert.Equal((StateModelKind.Conventional, 1), (model.Kind, model.ScatterRatio));
    }

    [Fact]
    public void A_day_that_comes_twice_or_shows_no_pulse_is_named_and_left_out()
    {
        PulseObservation dead = Pulsar.Observe(ArraySource.Describe(400, 1, 128), Usual.Template, (_, _) => new float[128]);
        PulseStateModel model = Days.Train([.. Usual.Take(0, 3), Usual.Observe(1), dead]);
        Assert.Equal(3, model.ObservationCount);
        Assert.Equal(2, model.Warnings.Count(warning => warning.Contains("left out of the training", StringComparison.Ordinal)));
    }

    [Fact]
    public void Days_of_other_bins_are_refused()
    {
        PulseObservation other = Pulsar.Observe(ArraySource.Describe(400, 1, 64), null, (_, _) => new float[64]);
        Assert.Equal("ModelMismatch", Assert.Throws<PulseStatesException>(() => Days.Train([Usual.Observe(0), other])).ErrorId);
    }

    [Fact]
    public void A_campaigns_model_comes_back_from_its_file()
    {
        using var folder = new ScratchFolder();
        ModelFile.Write(folder["model.json"], Model.Value, overwrite: false);
        ClusterToa before = Usual.Observe(50).Timed(Model.Value), after = Usual.Observe(50).Timed(ModelFile.Read(folder["model.json"]));
        Assert.Equal((before.Offset, before.Error, before.ShapeDeviation), (after.Offset, after.Error, after.ShapeDeviation));
    }

    [Fact]
    public void ShapeDeviation_is_about_one_on_ordinary_days_at_any_noise_and_finds_a_change()
    {
        double[] Deviations(Days days, int count) => [.. days.Take(100, count).Select(day => day.Timed(Model.Value).ShapeDeviation.Value)];
        double[] ordinary = Deviations(Usual with { Noise = day => day % 2 == 0 ? 0.2 : 0.6 }, 60);
        Assert.InRange(ordinary.Rms(), 0.8, 1.2);
        Assert.All(Deviations(Usual with { Trailing = _ => 1.4 }, 10), deviation => Assert.True(deviation > ordinary.Max()));
    }

    [Fact]
    public void The_test_measures_what_the_truth_shows()
    {
        PulseStateModelTest test = Days.Test(Model.Value, Usual.Take(100, 30), 100);
        Assert.Equal((120, 30, 0), (test.PieceCount, test.ObservationCount, test.TrainingObservationCount));
        Assert.Equal(Score(Model.Value, Usual with { PulseCount = 100 }, 200).Ratio, test.ScatterRatio, 3 * test.ScatterRatioError);
        Assert.InRange(test.ScatterRatioError, 0.01, 0.1);
        Assert.InRange(test.ScatterOverError, 0.8, 1.2);
        Assert.InRange(test.ConventionalScatterOverError, 0.8, 1.2);
        Assert.StartsWith("The model helps", test.Verdict, StringComparison.Ordinal);
    }

    [Fact]
    public void The_test_knows_the_training_days_and_its_own_limits()
    {
        PulseStateModelTest mixed = Days.Test(Model.Value, Usual.Take(8, 4));
        Assert.Equal(2, mixed.TrainingObservationCount);
        Assert.StartsWith("Not a fair test", mixed.Verdict, StringComparison.Ordinal);
        Assert.Contains("too few", Days.Test(Model.Value, Usual.Take(50, 1), 200).Verdict, StringComparison.Ordinal);
        Assert.StartsWith("Not tested", Days.Test(Model.Value, Usual.Take(50, 1), 300).Verdict, StringComparison.Ordinal);
    }

    /// <summary>On days that the model has not seen, against their known shifts.</summary>
    private static (double Ratio, double OverError, int Warned) Score(PulseStateModel model, Days days, int count)
    {
        ClusterToa[] toas = [.. days.Take(100, count).Select(day => day.Timed(model))];
        double scatter = toas.Select((toa, i) => Days.Miss(toa.Offset, toa, 100 + i)).StandardDeviation();
        double conventional = toas.Select((toa, i) => Days.Miss(toa.ConventionalOffset, toa, 100 + i)).StandardDeviation();
        double error = toas.Select(toa => Days.InBins(toa.Error, toa)).Rms();
        return (scatter / conventional, scatter / error, toas.Count(toa => toa.Warnings.Length > 0));
    }
}
