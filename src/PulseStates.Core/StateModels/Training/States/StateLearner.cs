using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;
using PulseStates.Core.Timing;

namespace PulseStates.Core.StateModels.Training.States;

/// <summary>From labelled pulses to a template for each state, and to what the pulses are like on the whole.</summary>
internal sealed class StateLearner
{
    private const double LeastAgreement = 0.7;

    /// <summary>In bins, to each side.</summary>
    private const double TrialShift = 0.25;

    private readonly TrainingSet _set;
    private readonly FeatureRow[] _features;
    private readonly StateClassifier _classifier;

    /// <param name="label">How messages name the data.</param>
    public StateLearner(TrainingSet set, LabelledPulses pulses, string label, RunContext context)
    {
        var regions = new StateRegions(set, pulses);
        _set = set;
        _features = pulses.Features;
        _classifier = new StateClassifier(regions.Regions);
        Regions = regions.Regions;
        if (regions.Agreement < LeastAgreement)
        {
            string agreement = Invariant($"{100 * regions.Agreement:0} %");
            context.Warn($"{label}: the four features give back only {agreement} of the labels, "
                + "so the model's states differ from the clusters.");
        }

        ProfileSum[] sums = SumStates(context);
        States = MakeStates(regions.Labels, sums, context);

        var all = new ProfileSum(set.Rows.BinCount);
        Array.ForEach(sums, sum => all.Add(sum));
        RowMeans means = MeasureRows(all.Weight, context);
        PaperResponse = means.PaperResponse;
        Statistics = StatisticsOf(all.Mean(), means);
    }

    public StateRegion[] Regions { get; }

    public PulseState[] States { get; }

    public double PaperResponse { get; }

    public TrainingStatistics Statistics { get; }

    private static PulseState[] MakeStates(int[] labels, ProfileSum[] sums, RunContext context)
    {
        var states = new PulseState[labels.Length];
        double total = sums.Sum(sum => (double)sum.PulseCount);
        Workers.For(states.Length, context, i =>
        {
            GaussianComponents components = ClusterFit.MakeTemplate(sums[i]);
            double fraction = sums[i].PulseCount / total;
            states[i] = new PulseState(labels[i], fraction, components.Template) { ComponentCount = components.Count };
        });
        return states;
    }

    /// <summary>A stretch's total intensity in the model's units, with its weights in training.</summary>
    private PulseRows ReadScaled(TrainingStretch stretch, float[][] buffer)
    {
        PulseRows pulses = _set.Read(stretch, buffer);
        Rows.Set(pulses.Intensity, pulses.Intensity, (float)stretch.Scale);
        double squaredScale = stretch.Scale * stretch.Scale;
        float[] variances = Array.ConvertAll(pulses.Variances.ToArray(), variance => (float)(variance * squaredScale));
        return pulses with { Weights = TrainingSet.WeightsOf(stretch, pulses), Variances = variances };
    }

    /// <summary>The state of one of a stretch's rows, if the template were some bins later.</summary>
    private int StateOf(TrainingStretch stretch, int row, double later = 0) =>
        _classifier.Classify(_features[stretch.First + row], stretch.Placement with { Shift = stretch.Shift + later });

    /// <summary>Each state's pulses, in the model's units and at the template's phase.</summary>
    private ProfileSum[] SumStates(RunContext context)
    {
        float[][] buffer = _set.Rows.NewBuffer(intensityOnly: true);
        ProfileSum[] NewSums() => Array.ConvertAll(Regions, _ => new ProfileSum(_set.Rows.BinCount));
        ProfileSum[] sums = NewSums();
        foreach (IGrouping<double, TrainingStretch> together in _set.Stretches.GroupBy(stretch => stretch.Shift))
        {
            ProfileSum[] parts = NewSums();
            foreach (TrainingStretch stretch in together)
            {
                context.Progress("Learning states", (double)stretch.First / _set.Rows.RowCount);
                PulseRows pulses = ReadScaled(stretch, buffer);
                for (int row = 0; row < pulses.Count; row++)
                {
                    ProfileSum part = parts[StateOf(stretch, row)];
                    part.Add(pulses.Pulse(row), pulses.Weights.Span[row], pulses.Variances.Span[row]);
                }
            }

            for (int state = 0; state < sums.Length; state++)
            {
                sums[state].Add(parts[state], -together.Key);
            }
        }

        return sums;
    }

    private RowMeans MeasureRows(double totalWeight, RunContext context)
    {
        float[][] buffer = _set.Rows.NewBuffer(intensityOnly: true);
        var means = new RowMeans();
        foreach (IGrouping<double, TrainingStretch> together in _set.Stretches.GroupBy(stretch => stretch.Shift))
        {
            float[][] early = StateClassifier.PaperFilters(States, together.Key - TrialShift);
            float[][] late = StateClassifier.PaperFilters(States, together.Key + TrialShift);
            float[] flux = new DescriptorFilters(DescriptorLayout.Conventional, _set.Template, together.Key).Flux;
            foreach (TrainingStretch stretch in together)
            {
                context.Token.ThrowIfCancellationRequested();
                PulseRows pulses = ReadScaled(stretch, buffer);
                for (int row = 0; row < pulses.Count; row++)
                {
                    Span<float> pulse = pulses.Pulse(row);
                    double share = pulses.Weights.Span[row] / totalWeight;
                    double offsetIfLate = Rows.Dot(early[StateOf(stretch, row, -TrialShift)], pulse);
                    double offsetIfEarly = Rows.Dot(late[StateOf(stretch, row, TrialShift)], pulse);
                    means.PaperResponse += share * (offsetIfLate - offsetIfEarly) / (2 * TrialShift);
                    means.NoiseVariance += share * pulses.Variances.Span[row];
                    means.Power += share * Rows.Moments(pulse).Squares;
                    means.FluxDeviation += share * Math.Abs(Rows.Dot(flux, pulse) - 1);
                }
            }
        }

        return means;
    }

    private TrainingStatistics StatisticsOf(double[] profile, RowMeans means)
    {
        double fromRows = means.Power - Vectors.Dot(profile, profile) - profile.Length * means.NoiseVariance;

        // Long modes make stretches differ more than their rows would.
        IEnumerable<TrainingStretch> seen = _set.Stretches.Where(stretch => stretch.IsSeen);
        double fromStretches = seen.Select(stretch => ShapeVarianceOf(stretch, profile)).DefaultIfEmpty().Average();
        double shapeVariance = Math.Max(0, Math.Max(fromRows, fromStretches));
        return new TrainingStatistics(profile, means.NoiseVariance, shapeVariance, means.FluxDeviation);
    }

    /// <summary>
    /// The variance that independent rows would need, for their mean to differ from the profile as this stretch's does.
    /// </summary>
    private static double ShapeVarianceOf(TrainingStretch stretch, double[] profile)
    {
        double noiseVariance = stretch.Sum.Noise * stretch.Sum.Noise;
        double residual = TemplateFit.Of(stretch.Sum.Mean(), profile).ResidualVariance - noiseVariance;
        return profile.Length * residual * stretch.Scale * stretch.Scale * stretch.Sum.PulseCount;
    }

    /// <summary>Weighted means over the rows.</summary>
    private sealed class RowMeans
    {
        public double PaperResponse { get; set; }

        public double NoiseVariance { get; set; }

        /// <summary>The sum of squares over bins.</summary>
        public double Power { get; set; }

        public double FluxDeviation { get; set; }
    }
}
