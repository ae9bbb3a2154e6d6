using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Calibrates weights at the training noise, and at ever higher noise for as long as they pay.</summary>
internal sealed class NoiseLadder
{
    private const int MostLevels = 8;
    private const double Step = 1.4;

    /// <summary>Standard errors by which weights must win: to be used at all, and to be kept at a higher level or over simpler ones.</summary>
    private const double Convincing = 2.5, Likely = 1;

    private static readonly double[] Ridges = [1e-4, 1e-3, 4e-3, 0.015, 0.06, 0.25, 1, 4], BlockShares = [0, 0.9];

    private readonly DescriptorBank _bank;
    private readonly List<NoiseLevel> _levels = [];

    /// <summary>[atom]: the main weights' offsets of the pulses as observed, which every other zero is tied to.</summary>
    private double[]? _reference;

    public NoiseLadder(MomentMeter meter, DescriptorBank bank, RunContext context)
    {
        _bank = bank;
        (WeightSetting? Linear, WeightSetting? States) last = default;
        while (_levels.Count < MostLevels)
        {
            context.Progress("Calibrating weights", (double)_levels.Count / MostLevels);
            double noise = Math.Round(Math.Pow(Step, _levels.Count), 6);
            last = Calibrate(noise, meter.Measure(noise, context), last.Linear, last.States, context);
            if (last is (null, null))
            {
                break;
            }
        }
    }

    public NoiseLevel[] Levels => [.. _levels];

    /// <summary>Of the main weights against conventional timing.</summary>
    public Comparison Gain { get; private set; } = new(1, 0);

    public double SlopeResponse { get; private set; } = 1;

    /// <summary>In bins.</summary>
    public double ConventionalError { get; private set; }

    /// <summary>Every setting at the training noise; above it, those near the last level's.</summary>
    private WeightSetting[] Settings(int size, WeightSetting? last) => (_levels.Count, last) switch
    {
        (0, _) => [.. BlockShares.SelectMany(share => Ridges.Select(ridge => new WeightSetting(size, ridge, share)))],
        (_, { } setting) => [setting, setting with { Ridge = 4 * setting.Ridge }],
        _ => [],
    };

    private (WeightSetting? Linear, WeightSetting? States) Calibrate(double noise, DescriptorMoments moments, WeightSetting? lastLinear, WeightSetting? lastStates, RunContext context)
    {
        var solver = new WeightSolver(moments, _bank);
        var judge = new CrossValidation(moments, solver);
        Trial? Paying(int size, WeightSetting? last) =>
            judge.Best(Settings(size, last), context) is { } best && judge.Compare(best, judge.Conventional).IsBetterBy(_levels.Count == 0 ? Convincing : Likely) ? best : null;
        Trial? linear = Paying(_bank.LinearCount(), lastLinear), states = _bank.Count() > _bank.LinearCount() ? Paying(_bank.Count(), lastStates) : null;
        states = states is not null && (linear is null || judge.Compare(states, linear).IsBetterBy(Likely)) ? states : null;
        string Words(Trial? trial) => trial is null ? "do not pay" : Invariant($"give {judge.Compare(trial, judge.Conventional).Ratio:0.000} (ridge {trial.Setting.Ridge}, blocks {trial.Setting.BlockShare}, response {trial.Response:0.00})");
        context.Verbose(Invariant($"At {noise:0.##} times the training noise, linear weights {Words(linear)} and states {Words(states)}."));

        // The weights are scaled to the response that they have on pulses they have not seen. Else their errors would be too small.
        double[]? Weights(Trial? trial) => trial is not null && solver.Solve(trial.Setting) is { } solved ? Array.ConvertAll(solved, weight => weight / trial.Response) : null;
        double[]? linearWeights = Weights(linear), stateWeights = Weights(states);
        if ((stateWeights ?? linearWeights) is not { } main)
        {
            return default;
        }

        if (_reference is null)
        {
            _reference = moments.Project(moments.Observed, main);
            (Gain, SlopeResponse) = (judge.Compare((stateWeights is null ? linear : states)!, judge.Conventional), judge.SlopeResponse);
            ConventionalError = Keep(judge.ConventionalWeights, moments)!.CalibrationError;
        }

        _levels.Add(new NoiseLevel(noise, Keep(linearWeights, moments), Keep(stateWeights, moments)));
        return (linear?.Setting, states?.Setting);
    }

    private DescriptorWeights? Keep(double[]? weights, DescriptorMoments moments)
    {
        if (weights is null)
        {
            return null;
        }

        var difference = new LongRunVariance([.. moments.Project(moments.Observed, weights).Zip(_reference!, (own, reference) => own - reference)]);
        return new DescriptorWeights(
            weights, TensorPrimitives.Dot<double>(weights, moments.Mean.AsSpan(0, weights.Length)), Math.Sqrt(difference.Over(difference.FlatWaves())) / moments.Weights.Sum());
    }
}
