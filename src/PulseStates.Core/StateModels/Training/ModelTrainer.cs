using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Learns a state model from a clustering.</summary>
internal static class ModelTrainer
{
    /// <summary>No weights can be judged on fewer rows.</summary>
    private const int LeastRows = 32;

    public static PulseStateModel Train(PulseClustering clustering, int seed, RunContext context)
    {
        ReducedObservation reduced = clustering.Features.Reduced;
        PulseObservation observation = reduced.Observation;
        ToaBuilder.CheckPeriod(observation);
        ProfileSum total = new ClusterSums(reduced.Normalized, [], context).Conventional.Total;
        var set = new TrainingSet(reduced.Normalized, reduced.Windows, total, FitDoubts.Fit(total, reduced.Windows, observation.Label, context), context);
        var learner = new StateLearner(set, clustering, context);
        var (stretches, noiseVariances) = Alike(set);
        DescriptorBank bank = new([], []);
        NoiseLadder? ladder = null;
        if (stretches.Sum(stretch => stretch.Sum.PulseCount) >= LeastRows)
        {
            bank = BankDesigner.Design(set, stretches, noiseVariances, learner.States, context);
            context.Verbose(Invariant($"{observation.Label}: describing each pulse by {bank.LinearCount()} linear numbers and {bank.Count() - bank.LinearCount()} gates."));
            ladder = new NoiseLadder(new MomentMeter(set, new FoldPlan(stretches), bank, seed), bank, context);
        }

        NoiseLevel[] levels = ladder?.Levels ?? [];
        if (levels.Length == 0)
        {
            context.Warn(Invariant(
                $"{observation.Label}: no weights surely beat conventional timing on these {total.PulseCount} rows, so the model gives conventional arrival times. More or brighter pulses may help."));
        }

        if (levels.All(level => level.States is null))
        {
            bank = new DescriptorBank(levels.Length == 0 ? [] : [.. bank.Scales.Select(scale => scale with { GateSamples = [], GateThresholds = [] })], []);
        }

        var builder = new ToaBuilder(observation.Header, reduced.Windows, reduced.Frame);
        var calibration = new StateCalibration(
            bank, levels, learner.Regions, learner.Habit, set.StretchLength, Stretches.RowRotations(observation.Header),
            ladder?.SlopeResponse ?? 1, ladder?.ConventionalError ?? 0, learner.PaperResponse, StretchBias: 0);
        PulseStateModel model = ModelFile.WithId(new PulseStateModel(reduced.Windows with { Turn = reduced.Windows.TemplateTurn }, learner.States, calibration)
        {
            Source = observation.Source,
            Kind = levels.Length == 0 ? StateModelKind.Conventional : levels[0].States is null ? StateModelKind.Linear : StateModelKind.States,
            ScatterRatio = ladder?.Gain.Ratio ?? 1,
            ScatterRatioError = ladder?.Gain.Error ?? 0,
            ReferenceError = calibration.ConventionalError * builder.MicrosecondsPerBin,
            Algorithm = clustering.Algorithm,
            PulseCount = total.PulseCount,
            Frequency = observation.Frequency,
            Bandwidth = observation.Bandwidth,
            Period = builder.Period,
            TemplateName = observation.Template,
            Warnings = [.. clustering.Warnings.Union(context.Warnings)],
        });
        return levels.Length == 0 ? model : model with { Calibration = calibration with { StretchBias = StretchBias.Measure(model, set, stretches, context) } };
    }

    /// <summary>The training noise at each scale, and the stretches that gates made for it can serve: nine in ten or more.</summary>
    private static (TrainingStretch[] Stretches, double[] NoiseVariances) Alike(TrainingSet set)
    {
        TrainingStretch[] seen = [.. set.Stretches.Where(stretch => stretch.IsSeen)];
        if (seen.Length == 0)
        {
            return ([], []);
        }

        // A simulation may have no noise at all.
        double[] usual = [.. set.Sigmas.Select((_, scale) => Math.Max(1e-12, Robust.Median(seen.Select(stretch => stretch.NoiseVariances[scale] * stretch.Scale * stretch.Scale))))];
        double Noise(TrainingStretch stretch) => stretch.Scale * Math.Sqrt(stretch.NoiseVariances.Zip(usual, (own, all) => own / all).Average());
        double level = Math.Max(1, Robust.Quantile([.. seen.Select(Noise).Order()], 0.9) / BankLayout.BlendTo);
        return ([.. seen.Where(stretch => Noise(stretch) <= level * BankLayout.BlendTo)], Array.ConvertAll(usual, variance => variance * level * level));
    }
}
