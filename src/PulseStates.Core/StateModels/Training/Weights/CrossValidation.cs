using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>How one setting's weights did on rows that they were not trained on.</summary>
/// <param name="Offsets">
/// [block]: its part in the offset of all the rows, after dividing by the held-out response.
/// </param>
/// <param name="Responses">[block]: its part in that response, less what its weight would give.</param>
/// <param name="Response">
/// To a shift. It is 1 on the rows that were trained on, and less on others as the weights overfit.
/// </param>
internal sealed record Trial(WeightSetting Setting, double[] Offsets, double[] Responses, double Response);

/// <summary>Tries weights on the folds that were held out from them.</summary>
internal sealed class CrossValidation
{
    private readonly DescriptorMoments _moments;
    private readonly WeightSolver _solver;

    public CrossValidation(DescriptorMoments moments, WeightSolver solver)
    {
        _moments = moments;
        _solver = solver;

        // Conventional timing is the projection on the slope, less what the flux alone gives it.
        double[] weights = new double[DescriptorLayout.FirstSample];
        weights[DescriptorLayout.Slope] = 1;
        weights[DescriptorLayout.Flux] = -moments.Mean[DescriptorLayout.Slope] / moments.Mean[DescriptorLayout.Flux];
        double[] responses = moments.Project(moments.Response, weights);
        SlopeResponse = responses.Sum() / moments.Weights.Sum();
        ConventionalWeights = Vectors.Scaled(weights, 1 / SlopeResponse);
        Conventional = PerResponse(default, moments.Project(moments.Noisy, weights), responses);
    }

    public double SlopeResponse { get; }

    public double[] ConventionalWeights { get; }

    /// <summary>Null if not even conventional timing follows a shift.</summary>
    public Trial? Conventional { get; }

    /// <summary>Those settings that can be solved, and follow a shift.</summary>
    public Trial[] Try(WeightSetting[] settings, RunContext context)
    {
        var trials = new Trial?[settings.Length];
        Workers.For(trials.Length, context, i => trials[i] = Try(settings[i]));
        return [.. trials.OfType<Trial>()];
    }

    private Trial? Try(WeightSetting setting)
    {
        var offsets = new List<double>();
        var responses = new List<double>();
        for (int fold = 0; fold < _moments.Plan.Folds.Length; fold++)
        {
            if (_solver.Solve(setting, fold) is not { } weights)
            {
                return null;
            }

            offsets.AddRange(_moments.Project(_moments.Noisy, weights, _moments.Plan.Folds[fold]));
            responses.AddRange(_moments.Project(_moments.Response, weights, _moments.Plan.Folds[fold]));
        }

        return PerResponse(setting, [.. offsets], [.. responses]);
    }

    /// <summary>
    /// Weights that have only learned to ignore the pulse scatter little, and are caught by their response.
    /// </summary>
    private Trial? PerResponse(WeightSetting setting, double[] offsets, double[] responses)
    {
        double response = responses.Sum();
        double weight = _moments.Weights.Sum();
        double[] surplus = Vectors.Plus(Vectors.Scaled(responses, 1 / response), _moments.Weights, -1 / weight);
        double[] shifts = Vectors.Scaled(offsets, 1 / response);
        return response > 0 ? new Trial(setting, shifts, surplus, response / weight) : null;
    }
}
