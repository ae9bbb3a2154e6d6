using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>Calibrates weights at the training noise, and at ever higher noise for as long as they pay.</summary>
internal sealed class NoiseLadder
{
    private const int MostLevels = 10;
    private const double Step = 1.4;

    /// <summary>Standard errors by which weights must beat conventional timing to be used at all.</summary>
    private const double Convincing = 2.5;

    private static readonly double[] Ridges = [1e-4, 1e-3, 4e-3, 0.015, 0.06, 0.25, 1, 4, double.PositiveInfinity];
    private static readonly double[] RunShares = [0, 0.9];
    private static readonly double[] DayShares = [0, 1];

    private readonly DescriptorSet _descriptors;
    private readonly List<NoiseLevel> _levels = [];

    /// <summary>[level]: of its main weights over conventional timing.</summary>
    private readonly List<Comparison> _gains = [];

    /// <summary>[block]: the first level's corrections, which every other zero point is tied to.</summary>
    private readonly double[] _reference = [];

    public NoiseLadder(MomentMeter meter, DescriptorSet descriptors, double rowRotations, RunContext context)
    {
        _descriptors = descriptors;
        First = new LevelFit(meter.Measure(1, context), descriptors, rowRotations);
        bool hasDays = First.Moments.Plan.Days.Length > 1;
        Trial[] linearTrials = First.Try(AllSettings(usesSteps: false, hasDays), context);
        Trial[] stateTrials = First.Try(AllSettings(usesSteps: true, hasDays), context);
        Choice choice = Choose(First, linearTrials, stateTrials, Convincing);
        Linear = choice.Linear;
        Main = choice.Main;
        BestWithinDays = hasDays ? First.BestWithinDays(linearTrials, Convincing) : null;
        if (Main is null)
        {
            return;
        }

        _reference = First.Corrections(Main.Values);
        ConventionalError = Math.Sqrt(LongRunVariance.Of(_reference));
        Keep(1, First, choice, context);
        DescriptorMoments? moments = null;
        for (int level = 1; level < MostLevels; level++)
        {
            context.Progress("Calibrating weights", (double)level / MostLevels);
            double noise = Math.Round(Math.Pow(Step, level), 6);
            moments = meter.Measure(noise, context, spent: moments);
            var fit = new LevelFit(moments, descriptors, rowRotations);
            linearTrials = fit.Try(Near(choice.Linear), context);
            stateTrials = fit.Try(Near(choice.States), context);
            choice = Choose(fit, linearTrials, stateTrials, LevelFit.Likely);
            if (choice.Main is null)
            {
                break;
            }

            Keep(noise, fit, choice, context);
        }
    }

    /// <summary>The fit at the training noise.</summary>
    public LevelFit First { get; }

    /// <summary>Its linear weights; null if none paid.</summary>
    public ChosenWeights? Linear { get; }

    /// <summary>Its richest weights; null if none paid.</summary>
    public ChosenWeights? Main { get; }

    /// <summary>The linear weights that would be chosen if no change between days counted; null for one day.</summary>
    public Trial? BestWithinDays { get; }

    public NoiseLevel[] Levels => [.. _levels];

    /// <summary>In bins: how well the zero point of conventional timing is tied to that of the main weights.</summary>
    public double ConventionalError { get; }

    /// <summary>
    /// The gain on data like the training stretches, each of which is served by the level for its own noise.
    /// </summary>
    public Comparison Promise(TrainingStretch[] stretches, TrainingNoise noise)
    {
        if (Main is null)
        {
            return new Comparison(1, 0);
        }

        double VarianceRatio(TrainingStretch stretch)
        {
            int level = _levels.FindIndex(level => noise.IsServed(stretch, level.Noise));
            return level < 0 ? 1 : Math.Pow(_gains[level].PromisedRatio, 2);
        }

        int rows = stretches.Sum(stretch => stretch.Count);
        double variance = stretches.Sum(stretch => stretch.Count * VarianceRatio(stretch)) / rows;
        return Main.Gain with { Ratio = Math.Sqrt(variance) };
    }

    /// <summary>Noisier data want the last level's setting, or a stronger ridge.</summary>
    private static WeightSetting[] Near(ChosenWeights? last)
    {
        if (last?.Trial.Setting is not { } setting)
        {
            return [];
        }

        double[] ridges = [setting.Ridge, 4 * setting.Ridge, double.PositiveInfinity];
        return [.. ridges.Distinct().Select(ridge => setting with { Ridge = ridge })];
    }

    private static Choice Choose(LevelFit fit, Trial[] linearTrials, Trial[] stateTrials, double sigmas)
    {
        ChosenWeights? linear = fit.Choose(linearTrials, sigmas);
        ChosenWeights? states = fit.Choose(stateTrials, sigmas);
        return new Choice(linear, fit.Beats(states?.Trial, linear?.Trial) ? states : null);
    }

    private static string Words(ChosenWeights? weights)
    {
        if (weights is not { Trial.Setting: var setting, Gain: var gain })
        {
            return "do not pay";
        }

        string polarization = setting.UsesPolarization ? ", with Q, U and V" : "";
        return Invariant($"give {gain.Ratio:0.000} ± {gain.Error:0.000} ")
            + Invariant($"(ridge {setting.Ridge}, runs {setting.RunShare}, days {setting.DayShare}{polarization})");
    }

    private WeightSetting[] AllSettings(bool usesSteps, bool hasDays)
    {
        bool hasPolarization = _descriptors.Scales.Any(scale => scale.Stokes > 0);
        bool hasSteps = _descriptors.Count() > _descriptors.LinearCount();
        return
        [
            .. from usesPolarization in new[] { false, hasPolarization }.Distinct()
               from dayShare in hasDays ? DayShares : [0]
               from runShare in RunShares
               from ridge in Ridges
               where hasSteps || !usesSteps
               select new WeightSetting(usesSteps, usesPolarization, ridge, runShare, dayShare),
        ];
    }

    private void Keep(double noise, LevelFit fit, Choice choice, RunContext context)
    {
        context.Verbose(Invariant($"At {noise:0.##} times the training noise, ")
            + $"linear weights {Words(choice.Linear)} and states {Words(choice.States)}.");
        _levels.Add(new NoiseLevel(noise, Stored(choice.Linear, fit), Stored(choice.States, fit)));
        _gains.Add(choice.Main!.Gain);
    }

    private DescriptorWeights? Stored(ChosenWeights? chosen, LevelFit fit)
    {
        if (chosen?.Values is not { } weights)
        {
            return null;
        }

        // The zero point makes the mean correction of the training pulses 0.
        double conventionalMean = fit.Moments.Mean[DescriptorLayout.Slope] / First.Validation.SlopeResponse;
        double mean = Vectors.Dot(weights, fit.Moments.Mean[..weights.Length]) - conventionalMean;
        double zeroPointVariance = LongRunVariance.Of(Vectors.Plus(fit.Corrections(weights), _reference, -1));
        return new DescriptorWeights(weights, mean, Math.Sqrt(zeroPointVariance));
    }

    private sealed record Choice(ChosenWeights? Linear, ChosenWeights? States)
    {
        public ChosenWeights? Main => States ?? Linear;
    }
}
