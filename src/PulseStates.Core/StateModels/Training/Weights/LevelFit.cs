using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>Weights that paid on held-out rows.</summary>
/// <param name="Values">[descriptor].</param>
internal sealed record ChosenWeights(double[] Values, Trial Trial, Comparison Gain);

/// <summary>
/// Chooses weights at one noise level: the settings whose held-out gain is the most sure, if it is sure enough.
/// </summary>
internal sealed class LevelFit
{
    /// <summary>Standard errors by which richer weights must beat simpler ones.</summary>
    public const double Likely = 1;

    private readonly WeightSolver _solver;

    public LevelFit(DescriptorMoments moments, DescriptorSet descriptors, double rowRotations)
    {
        Moments = moments;
        _solver = new WeightSolver(moments, descriptors);
        Validation = new CrossValidation(moments, _solver);
        if (Validation.Conventional is { } conventional)
        {
            var waves = new SlowWaves(moments.Plan, moments.Weights, conventional.Offsets);
            Judge = new ScatterJudge(waves, conventional, rowRotations);
        }
    }

    public DescriptorMoments Moments { get; }

    public CrossValidation Validation { get; }

    /// <summary>Null if nothing can be judged.</summary>
    public ScatterJudge? Judge { get; }

    /// <summary>None if nothing can be judged.</summary>
    public Trial[] Try(WeightSetting[] settings, RunContext context) =>
        Judge is null ? [] : Validation.Try(settings, context);

    /// <summary>Null if none of the trials beats conventional timing by so many standard errors.</summary>
    public ChosenWeights? Choose(Trial[] trials, double sigmas)
    {
        if (Judge is not { } judge)
        {
            return null;
        }

        Trial? Surest(bool usesPolarization) => trials
            .Where(trial => trial.Setting.UsesPolarization == usesPolarization)
            .MinBy(trial => judge.Gain(trial).CautiousRatio);

        Trial? intensity = Surest(usesPolarization: false);
        Trial? polarized = Surest(usesPolarization: true);
        Trial? best = Beats(polarized, intensity) ? polarized : intensity;
        if (best is null || !judge.Gain(best).IsBetterBy(sigmas) || _solver.Solve(best.Setting) is not { } weights)
        {
            return null;
        }

        // The weights are scaled to the response that they have on pulses they have not seen. Else their errors would
        // be too small.
        return new ChosenWeights(Vectors.Scaled(weights, 1 / best.Response), best, judge.Gain(best));
    }

    /// <summary>The trial that takes out most of the scatter within days; null if none surely takes out any.</summary>
    public Trial? BestWithinDays(Trial[] trials, double sigmas)
    {
        IEnumerable<Trial> blindToDays = trials.Where(trial => trial.Setting.DayShare == 0);
        Trial? best = blindToDays.MinBy(trial => Judge!.Gain(trial).WithinDays.CautiousRatio);
        return best is not null && Judge!.Gain(best).WithinDays.IsBetterBy(sigmas) ? best : null;
    }

    /// <summary>
    /// Whether there is a richer trial, and it is likely to be better than the simpler one, if there is that.
    /// </summary>
    public bool Beats(Trial? richer, Trial? simpler) =>
        richer is not null && (simpler is null || Judge!.Compare(richer, simpler).IsBetterBy(Likely));

    /// <summary>[block]: its part in the mean correction that some weights give the pulses as observed.</summary>
    public double[] Corrections(double[] weights)
    {
        double[] offsets = Moments.Project(Moments.Observed, weights);
        double[] conventional = Moments.Project(Moments.Observed, Validation.ConventionalWeights);
        return Vectors.Scaled(Vectors.Plus(offsets, conventional, -1), 1 / Moments.Weights.Sum());
    }
}
