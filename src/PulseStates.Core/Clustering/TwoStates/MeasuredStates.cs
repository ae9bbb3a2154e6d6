using PulseStates.Core.Profiles;

namespace PulseStates.Core.Clustering.TwoStates;

/// <summary>Takes the appendix's two states from a clustering.</summary>
internal static class MeasuredStates
{
    /// <summary>Below this peak S/N a mean profile's Gaussians would be fitted to its noise.</summary>
    private const double LeastSignalToNoise = 5;

    public static TwoStatePrecision Evaluate(PulseClustering clustering, RunContext context)
    {
        PulseObservation observation = clustering.Features.Observation;
        int[] labels = [.. clustering.Labels.Where(label => label != PulseClustering.FlaggedLabel).Distinct().Order()];
        if (labels.Length != 2)
        {
            throw new PulseStatesException(
                "TwoClustersRequired", Invariant($"is divided into {labels.Length} clusters, counting noise points as one. Use -ClusterCount 2."), observation.Label);
        }

        double period = observation.Period ?? throw new PulseStatesException("PeriodRequired", "has no period. Import it with -Period.", observation.Label);
        var states = labels.Select(label => Measure(clustering, label, context)).OrderByDescending(state => state.State.Intensity).ToArray();

        // The appendix has one noise level for both states.
        double variance = states.Sum(state => state.State.Count * state.Variance) / states.Sum(state => state.State.Count);
        return TwoStateTheory.Evaluate(states[0].State, states[1].State, Math.Sqrt(variance), period * observation.Header.TurnFraction);
    }

    /// <summary>The smoothed mean pulse, since noise would add to its slope, and the variance of one pulse.</summary>
    private static (EmissionState State, double Variance) Measure(PulseClustering clustering, int label, RunContext context)
    {
        IPulseStack stack = clustering.Features.Reduced.Plain;
        var (row, sum) = (new float[stack.BinCount], new double[stack.BinCount]);
        double weights = 0, variances = 0;
        int count = 0;
        foreach (int pulse in Enumerable.Range(0, stack.PulseCount).Where(pulse => clustering.Labels[pulse] == label))
        {
            context.Token.ThrowIfCancellationRequested();
            stack.Read(pulse, row);
            double weight = stack.Weights[pulse];
            for (int bin = 0; bin < row.Length; bin++)
            {
                sum[bin] += weight * row[bin];
            }

            (weights, variances, count) = (weights + weight, variances + (weight * weight * stack.Variances[pulse]), count + 1);
        }

        double[] template = GaussianComponents.Fit(Array.ConvertAll(sum, value => value / weights)).Template;
        if (template.Max() <= LeastSignalToNoise * Math.Sqrt(variances) / weights)
        {
            throw new PulseStatesException("NoSignal", Invariant($"cluster {label} shows no pulse, so it has no effective width."), clustering.Features.Observation.Label);
        }

        return (new EmissionState(template, count), count * variances / (weights * weights));
    }
}
