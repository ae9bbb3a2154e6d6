using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>How one setting's weights did on rows that they were not trained on.</summary>
/// <param name="Offsets">[atom]: its part in the offset, after dividing by the held-out response.</param>
/// <param name="Responses">[atom]: its part in that response, less what its weight would give.</param>
/// <param name="Response">To a shift. It is 1 on the rows that were trained on, and less on others by as much as the weights overfit.</param>
internal sealed record Trial(WeightSetting Setting, double[] Offsets, double[] Responses, double Response);

/// <summary>The scatter of one trial over that of another, with its standard error.</summary>
internal readonly record struct Comparison(double Ratio, double Error)
{
    /// <summary>A gain of less than 1 % is not worth the calibration that it would depend on.</summary>
    public bool IsBetterBy(double sigmas) => Ratio + Math.Max(0.01, sigmas * Error) < 1;
}

/// <summary>Judges weights on contiguous folds, and on time scales as long as the pulses' correlation asks.</summary>
internal sealed class CrossValidation
{
    private readonly DescriptorMoments _moments;
    private readonly WeightSolver _solver;
    private readonly int _waves;

    public CrossValidation(DescriptorMoments moments, WeightSolver solver)
    {
        (_moments, _solver) = (moments, solver);
        double[] weights = new double[BankLayout.FirstSample];
        (weights[BankLayout.Slope], weights[BankLayout.Flux]) = (1, -moments.Mean[BankLayout.Slope] / moments.Mean[BankLayout.Flux]);
        double[] responses = moments.Project(moments.Response, weights);
        SlopeResponse = responses.Sum() / moments.Weights.Sum();
        ConventionalWeights = Array.ConvertAll(weights, weight => weight / SlopeResponse);
        Conventional = Scale(default, moments.Project(moments.Noisy, weights), responses) ?? new Trial(default, [], [], 1);
        _waves = Conventional.Offsets.Length > 1 ? new LongRunVariance(Conventional.Offsets).FlatWaves() : 0;
    }

    public double SlopeResponse { get; }

    public double[] ConventionalWeights { get; }

    public Trial Conventional { get; }

    /// <summary>The setting whose gain is the most sure; null if none could be solved.</summary>
    public Trial? Best(WeightSetting[] settings, RunContext context)
    {
        var trials = new Trial?[_waves > 0 ? settings.Length : 0];
        Workers.For(trials.Length, context, i => trials[i] = Try(settings[i]));
        return trials.OfType<Trial>().MinBy(trial => Compare(trial, Conventional) is var comparison ? comparison.Ratio + comparison.Error / 2 : 0);
    }

    public Comparison Compare(Trial trial, Trial other)
    {
        // Slow waves that the new weights bring in count as well as those that were there.
        var variance = new LongRunVariance(trial.Offsets);
        int waves = Math.Min(_waves, variance.FlatWaves());
        double[] own = variance.Powers(waves), others = new LongRunVariance(other.Offsets).Powers(waves);
        double ownMean = own.Average(), otherMean = others.Average(), ratio = Math.Sqrt(ownMean / otherMean);
        double scatter = own.Zip(others, (a, b) => Math.Pow(a / ownMean - b / otherMean, 2)).Sum() / (4.0 * waves * Math.Max(1, waves - 2));
        double response = new LongRunVariance([.. trial.Responses.Zip(other.Responses, (a, b) => a - b)]).Cautious(waves);
        return double.IsFinite(ratio) ? new Comparison(ratio, ratio * Math.Sqrt(scatter + response)) : new Comparison(1, 1);
    }

    private Trial? Try(WeightSetting setting)
    {
        List<double> offsets = [], responses = [];
        for (int fold = 0; fold < _moments.Plan.Folds.Length; fold++)
        {
            if (_solver.Solve(setting, fold) is not { } weights)
            {
                return null;
            }

            Range atoms = _moments.Plan.FirstAtoms[fold].._moments.Plan.FirstAtoms[fold + 1];
            offsets.AddRange(_moments.Project(_moments.Noisy, weights, atoms));
            responses.AddRange(_moments.Project(_moments.Response, weights, atoms));
        }

        return Scale(setting, [.. offsets], [.. responses]);
    }

    /// <summary>Weights that have only learned to ignore the pulse scatter little, and are caught by their response.</summary>
    private Trial? Scale(WeightSetting setting, double[] offsets, double[] responses)
    {
        double response = responses.Sum(), weight = _moments.Weights.Sum();
        return response > 0
            ? new Trial(setting, Array.ConvertAll(offsets, offset => offset / response), [.. responses.Zip(_moments.Weights, (part, own) => part / response - own / weight)], response / weight)
            : null;
    }
}
