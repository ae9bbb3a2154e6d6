using MathNet.Numerics.Statistics;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.Timing;

namespace PulseStates.Core.StateModels.Training;

/// <summary>From a clustering to a rule that puts any pulse into a state, and a template for each state.</summary>
internal sealed class StateLearner
{
    private const double LeastAgreement = 0.7;

    /// <summary>In bins, to each side.</summary>
    private const double TrialShift = 0.25;

    private readonly TrainingSet _set;
    private readonly PulseClustering _clustering;
    private readonly StateClassifier _classifier;

    public StateLearner(TrainingSet set, PulseClustering clustering, RunContext context)
    {
        (_set, _clustering) = (set, clustering);
        int[] labels = [.. clustering.Labels.Where(label => label >= PulseClustering.NoiseLabel).Distinct().Order()];

        // K-means gives the pulse to the nearest centre; nested clusters, such as a core and its outliers, need their own spreads.
        (Regions, double agreement) = RegionsOf(labels).Select(regions => (regions, Agreement(regions, labels))).MaxBy(candidate => candidate.Item2);
        _classifier = new StateClassifier(Regions);
        if (agreement < LeastAgreement)
        {
            context.Warn(Invariant(
                $"{clustering.Features.Observation.Label}: the four features give back only {100 * agreement:0} % of the labels, so the model's states differ from the clusters."));
        }

        ProfileSum[] sums = SumStates(context);
        var states = new PulseState[labels.Length];
        double total = sums.Sum(sum => (double)sum.PulseCount);
        Workers.For(states.Length, context, i =>
        {
            GaussianComponents components = ClusterFit.MakeTemplate(sums[i]);
            states[i] = new PulseState(labels[i], sums[i].PulseCount / total, components.Template) { ComponentCount = components.Count };
        });
        States = states;
        (PaperResponse, Habit) = Survey(sums, context);
    }

    public StateRegion[] Regions { get; }

    public PulseState[] States { get; }

    public double PaperResponse { get; }

    public PulseHabit Habit { get; }

    private FeatureRow Features(int pulse)
    {
        PulseFeatureSet set = _clustering.Features;
        return new FeatureRow((float)set.Amplitude[pulse], (float)set.Width[pulse], (float)set.Position[pulse], (float)set.Energy[pulse], set.Status[pulse] == PulseFitStatus.Fitted);
    }

    private IEnumerable<(int Pulse, TrainingStretch Stretch)> Labelled() => _set.Stretches
        .SelectMany(stretch => Enumerable.Range(stretch.First, stretch.Count).Select(pulse => (Pulse: pulse, stretch)))
        .Where(item => _clustering.Labels[item.Pulse] >= PulseClustering.NoiseLabel);

    private StateRegion[][] RegionsOf(int[] labels)
    {
        const int Axes = StateClassifier.FeatureCount;
        var moments = new RunningStatistics[labels.Length + 1][];
        for (int state = 0; state < moments.Length; state++)
        {
            moments[state] = [.. Enumerable.Range(0, Axes).Select(_ => new RunningStatistics())];
        }

        double[] point = new double[Axes];
        foreach (var (pulse, stretch) in Labelled())
        {
            StateClassifier.Align(Features(pulse), stretch.Shift, stretch.Scale, point);
            int state = Array.BinarySearch(labels, _clustering.Labels[pulse]);
            for (int axis = 0; axis < Axes; axis++)
            {
                moments[state][axis].Push(point[axis]);
                moments[^1][axis].Push(point[axis]);
            }
        }

        double[] spreads = [.. moments[^1].Select((all, axis) =>
            all.Count > 1 && (_clustering.Feature.Length == 0 || _clustering.Feature.Contains((PulseFeatureName)axis)) ? all.PopulationStandardDeviation : 0)];
        StateRegion Region(int state, bool ownSpread)
        {
            double[] precision = [.. spreads.Select((spread, axis) =>
                spread > 0 ? 1 / (ownSpread && moments[state][axis].Count > 1 ? Math.Max(0.02 * spread, moments[state][axis].PopulationStandardDeviation) : spread) : 0)];
            double cost = ownSpread ? -2 * (Math.Log(moments[state][0].Count) + precision.Where(value => value > 0).Sum(Math.Log)) : 0;
            return new StateRegion([.. moments[state].Select(axis => axis.Mean)], precision, cost);
        }

        return [[.. labels.Select((_, state) => Region(state, false))], [.. labels.Select((_, state) => Region(state, true))]];
    }

    private double Agreement(StateRegion[] regions, int[] labels)
    {
        var classifier = new StateClassifier(regions);
        return Labelled().Average(item => labels[classifier.Classify(Features(item.Pulse), item.Stretch.Shift, item.Stretch.Scale)] == _clustering.Labels[item.Pulse] ? 1.0 : 0);
    }

    /// <summary>Each state's pulses, in the model's units and at the template's phase.</summary>
    private ProfileSum[] SumStates(RunContext context)
    {
        int bins = _set.Stack.BinCount;
        float[] buffer = _set.NewBuffer();
        ProfileSum[] sums = Array.ConvertAll(Regions, _ => new ProfileSum(bins));
        foreach (var together in _set.Stretches.GroupBy(stretch => stretch.Shift))
        {
            ProfileSum[] parts = Array.ConvertAll(Regions, _ => new ProfileSum(bins));
            foreach (TrainingStretch stretch in together)
            {
                context.Progress("Learning states", (double)stretch.First / _set.Stack.PulseCount);
                Span<float> rows = _set.Read(stretch.First, stretch.Count, buffer);
                Rows.Set(rows, rows, (float)stretch.Scale);
                for (int row = 0, pulse = stretch.First; row < stretch.Count; row++, pulse++)
                {
                    parts[_classifier.Classify(Features(pulse), stretch.Shift, stretch.Scale)].Add(
                        rows.Slice(row * bins, bins), _set.Stack.Weights[pulse] / stretch.Scale, _set.Stack.Variances[pulse] * stretch.Scale * stretch.Scale);
                }
            }

            for (int state = 0; state < sums.Length; state++)
            {
                sums[state].Add(parts[state], -together.Key);
            }
        }

        return sums;
    }

    private (double PaperResponse, PulseHabit Habit) Survey(ProfileSum[] sums, RunContext context)
    {
        int bins = _set.Stack.BinCount;
        var all = new ProfileSum(bins);
        Array.ForEach(sums, sum => all.Add(sum));
        float[] buffer = _set.NewBuffer();
        double response = 0, noise = 0, power = 0, deviation = 0;
        foreach (var together in _set.Stretches.GroupBy(stretch => stretch.Shift))
        {
            float[][] early = StateClassifier.PaperFilters(States, together.Key - TrialShift), late = StateClassifier.PaperFilters(States, together.Key + TrialShift);
            float[] flux = new Probe(new DescriptorBank([], []), _set.Template, together.Key).Projections[BankLayout.Flux];
            foreach (TrainingStretch stretch in together)
            {
                context.Token.ThrowIfCancellationRequested();
                Span<float> rows = _set.Read(stretch.First, stretch.Count, buffer);
                Rows.Set(rows, rows, (float)stretch.Scale);
                for (int row = 0, pulse = stretch.First; row < stretch.Count; row++, pulse++)
                {
                    Span<float> samples = rows.Slice(row * bins, bins);
                    double weight = _set.Stack.Weights[pulse] / stretch.Scale / all.Weight;
                    response += weight * (Rows.Dot(early[_classifier.Classify(Features(pulse), stretch.Shift - TrialShift, stretch.Scale)], samples)
                        - Rows.Dot(late[_classifier.Classify(Features(pulse), stretch.Shift + TrialShift, stretch.Scale)], samples));
                    noise += weight * _set.Stack.Variances[pulse] * stretch.Scale * stretch.Scale;
                    power += weight * Rows.Moments(samples).Squares;
                    deviation += weight * Math.Abs(Rows.Dot(flux, samples) - 1);
                }
            }
        }

        double[] profile = all.Mean();
        double shapeVariance = Math.Max(power - profile.Sum(value => value * value) - bins * noise, SlowShapeVariance(profile));
        return (response / (2 * TrialShift), new PulseHabit(profile, noise, shapeVariance, deviation));
    }

    /// <summary>The variance that independent rows would need to differ as much as the stretches do. Long modes make it the larger.</summary>
    private double SlowShapeVariance(double[] profile) => Math.Max(0, _set.Stretches.Where(stretch => stretch.IsSeen).Select(stretch =>
    {
        double residual = TemplateFit.Of(stretch.Sum.Mean(), profile).ResidualVariance - stretch.Sum.Noise * stretch.Sum.Noise;
        return profile.Length * residual * stretch.Scale * stretch.Scale * stretch.Sum.PulseCount;
    }).DefaultIfEmpty().Average());
}
