using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;
using PulseStates.Core.StateModels.Training.Priors;
using PulseStates.Core.StateModels.Training.States;
using PulseStates.Core.StateModels.Training.Weights;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.StateModels.Training;

/// <summary>What a model records of where its pulses came from.</summary>
/// <param name="Days">Those that gave rows. The first stands for the set-up.</param>
/// <param name="Label">How messages name them.</param>
/// <param name="Period">In seconds.</param>
internal sealed record TrainingSource(PulseObservation[] Days, string Label, double Period, string Algorithm)
{
    public ModelPortrait? Portrait { get; init; }

    /// <summary>Null if the template was made from the training pulses.</summary>
    public string? TemplateName { get; init; }

    public IEnumerable<string> Warnings { get; init; } = [];
}

/// <summary>Learns a state model from labelled pulses. The steps are those of "Training" in docs/method.md.</summary>
internal static class ModelTrainer
{
    /// <summary>No weights can be judged on fewer rows.</summary>
    private const int LeastRows = 32;

    /// <summary>One observation is a campaign of one day, whose labels are given.</summary>
    public static PulseStateModel Train(PulseClustering clustering, int seed, RunContext context)
    {
        ReducedObservation reduced = clustering.Features.Reduced;
        PulseObservation observation = reduced.Observation;
        ToaBuilder.CheckPeriod(observation);
        ProfileSum total = new ClusterSums(reduced.Normalized, [], context).Conventional.Total;
        TemplateFit fit = FitDoubts.Fit(total, reduced.Windows, observation.Label, context);
        double rowSignalToNoise = fit.SignalToNoise(total.Noise) / Math.Sqrt(total.PulseCount);
        int stretchLength = Stretches.Length(rowSignalToNoise, observation.Header, Resolution.BandAverage);

        PulseWindows windows = TemplateNoise.Removed(reduced.Windows);
        var set = new TrainingSet(TrainingRows.OfOneDay(reduced.Normalized, windows, stretchLength), context);
        double period = new ToaBuilder(observation.Header, reduced.Windows, reduced.Frame).Period;
        var source = new TrainingSource([observation], observation.Label, period, clustering.Algorithm)
        {
            TemplateName = observation.Template,
            Warnings = clustering.Warnings,
        };
        return Train(set, LabelledPulses.Of(clustering), source, seed, context);
    }

    public static PulseStateModel Train(
        TrainingSet set, LabelledPulses pulses, TrainingSource source, int seed, RunContext context)
    {
        var states = new StateLearner(set, pulses, source.Label, context);
        PulseStateModel model = ConventionalModel(set, states, source);

        TrainingStretch[] seen = Array.FindAll(set.Stretches, stretch => stretch.IsSeen);
        if (seen.Sum(stretch => stretch.Sum.PulseCount) >= LeastRows)
        {
            model = WithWeights(model, set, seen, source, seed, context);
            ShapeMode[]? modes = ShapeLearner.Learn(set, seen, states.Statistics.Profile, context);
            model = model with { Calibration = model.Calibration with { ShapeModes = modes } };
        }

        if (model.Kind == StateModelKind.Conventional)
        {
            context.Warn($"{source.Label}: no weights surely beat conventional timing "
                + Invariant($"on these {model.PulseCount} rows, so the model gives conventional arrival times. ")
                + "More or brighter pulses may help.");
        }

        return ModelFile.WithId(model with { Warnings = [.. source.Warnings.Union(context.Warnings)] });
    }

    /// <summary>States and templates, with no weights.</summary>
    private static PulseStateModel ConventionalModel(TrainingSet set, StateLearner states, TrainingSource source)
    {
        PulseObservation first = source.Days[0];
        int pulsesPerDay = (int)Robust.Median(source.Days.Select(day => (double)day.PulseCount));
        var calibration = new StateCalibration(
            DescriptorLayout.Conventional,
            Levels: [],
            states.Regions,
            states.Statistics,
            set.Rows.StretchLength,
            Stretches.RowRotations(first.Header),
            SlopeResponse: 1,
            ConventionalError: 0,
            states.PaperResponse,
            StretchBias: 0)
        {
            Portrait = source.Portrait,
            Campaign = new TrainingCampaign(
                source.Days.Length, pulsesPerDay, 0, [.. source.Days.SelectMany(Fingerprint.Of)]),
        };
        return new PulseStateModel(set.Windows with { Turn = set.Windows.TemplateTurn }, states.States, calibration)
        {
            Source = first.Source,
            Algorithm = source.Algorithm,
            PulseCount = set.Stretches.Sum(stretch => stretch.Sum.PulseCount),
            Frequency = first.Frequency,
            Bandwidth = first.Bandwidth,
            Period = source.Period,
            TemplateName = source.TemplateName,
        };
    }

    private static PulseStateModel WithWeights(
        PulseStateModel model,
        TrainingSet set,
        TrainingStretch[] seen,
        TrainingSource source,
        int seed,
        RunContext context)
    {
        // Choose the descriptors, on the stretches that are no noisier than the training noise.
        var noise = new TrainingNoise(seen);
        TrainingStretch[] quiet = Array.FindAll(seen, stretch => noise.IsServed(stretch, 1));
        double[][]? stokes = StokesProfiles(set, source);
        DescriptorSet descriptors = DescriptorDesigner.Design(set, quiet, noise, model.States, stokes, context);
        int linearCount = descriptors.LinearCount();
        string counts = Invariant($"{linearCount} linear numbers and {descriptors.Count() - linearCount} steps");
        context.Verbose($"{source.Label}: describing a pulse by {counts}.");

        // Choose the weights at each noise level, by what they gain on held-out rows.
        var meter = new MomentMeter(set, new FoldPlan(seen), descriptors, noise, seed);
        var ladder = new NoiseLadder(meter, descriptors, model.Calibration.RowRotations, context);
        StateCalibration calibration = model.Calibration with
        {
            SlopeResponse = ladder.First.Judge is null ? 1 : ladder.First.Validation.SlopeResponse,
            Errors = ErrorLearner.Learn(ladder, set, quiet),
        };
        if (ladder.Main is null)
        {
            return model with { Calibration = calibration };
        }

        bool usesSteps = ladder.Levels.Any(level => level.States is not null);
        Comparison promise = ladder.Promise(seen, noise);
        double microsecondsPerBin = 1e6 * source.Period * source.Days[0].Header.TurnFraction / model.BinCount;
        model = model with
        {
            Kind = ladder.Levels[0].States is null ? StateModelKind.Linear : StateModelKind.States,
            ScatterRatio = promise.Ratio,
            ScatterRatioError = promise.Error,
            ReferenceError = ladder.ConventionalError * microsecondsPerBin,
            Calibration = calibration with
            {
                Descriptors = usesSteps ? descriptors : WithoutSteps(descriptors),
                Levels = ladder.Levels,
                ConventionalError = ladder.ConventionalError,
                Campaign = calibration.Campaign! with { DayToDayShare = promise.DayToDayShare },
            },
        };
        double stretchBias = StretchBias.Measure(model, set, quiet, context);
        return model with { Calibration = model.Calibration with { StretchBias = stretchBias } };
    }

    private static DescriptorSet WithoutSteps(DescriptorSet descriptors) => descriptors with
    {
        Scales = Array.ConvertAll(descriptors.Scales, scale => scale with { StepSamples = [], StepThresholds = [] }),
        ProjectionSteps = [],
    };

    /// <summary>
    /// [Stokes][bin]: what collapsed rows are like on average, in the model's units; null for total intensity.
    /// </summary>
    private static double[][]? StokesProfiles(TrainingSet set, TrainingSource source)
    {
        if (source.Portrait is not { Polarization: true } portrait)
        {
            return null;
        }

        SubbandTemplates templates = new PortraitModel(portrait, set.Windows, source.Days[0].Header).Templates;
        double unit = 1 / set.Windows.Template.Max();
        return Array.ConvertAll(templates.Reference, stokes => Vectors.Scaled(templates.ToProfile(stokes), unit));
    }
}
