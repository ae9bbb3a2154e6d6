using PulseStates.Core.Numerics;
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
            string fault = Invariant($"is divided into {labels.Length} clusters, counting noise points as one.");
            throw new PulseStatesException("TwoClustersRequired", $"{fault} Use -ClusterCount 2.", observation.Label);
        }

        if (observation.Period is not { } period)
        {
            const string Fault = "has no period. Import it with -Period.";
            throw new PulseStatesException("PeriodRequired", Fault, observation.Label);
        }

        var (first, firstVariance) = Measure(clustering, labels[0], context);
        var (second, secondVariance) = Measure(clustering, labels[1], context);

        // The appendix has one noise level for both states.
        double variance = (first.Count * firstVariance + second.Count * secondVariance) / (first.Count + second.Count);
        double noise = Math.Sqrt(variance);
        double rowSeconds = period * observation.Header.TurnFraction;
        return first.Intensity >= second.Intensity
            ? TwoStateTheory.Evaluate(first, second, noise, rowSeconds)
            : TwoStateTheory.Evaluate(second, first, noise, rowSeconds);
    }

    /// <summary>The smoothed mean pulse, since noise would add to its slope, and the variance of one pulse.</summary>
    private static (EmissionState State, double Variance) Measure(
        PulseClustering clustering, int label, RunContext context)
    {
        var (mean, varianceOfMean, count) = WeightedMean(clustering, label, context);
        double[] template = GaussianComponents.Fit(mean).Template;
        if (template.Max() <= LeastSignalToNoise * Math.Sqrt(varianceOfMean))
        {
            string fault = Invariant($"cluster {label} shows no pulse, so it has no effective width.");
            throw new PulseStatesException("NoSignal", fault, clustering.Features.Observation.Label);
        }

        return (new EmissionState(template, count), count * varianceOfMean);
    }

    private static (double[] Mean, double Variance, int Count) WeightedMean(
        PulseClustering clustering, int label, RunContext context)
    {
        IPulseStack stack = clustering.Features.Reduced.Plain;
        int[] members = [.. Enumerable.Range(0, stack.PulseCount).Where(pulse => clustering.Labels[pulse] == label)];
        var row = new float[stack.BinCount];
        var sum = new double[stack.BinCount];
        double totalWeight = 0;
        double varianceOfSum = 0;
        foreach (int pulse in members)
        {
            context.Token.ThrowIfCancellationRequested();
            double weight = stack.Weights[pulse];
            stack.Read(pulse, row);
            Rows.Accumulate(sum, row, weight);
            totalWeight += weight;
            varianceOfSum += weight * weight * stack.Variances[pulse];
        }

        double[] mean = Array.ConvertAll(sum, value => value / totalWeight);
        return (mean, varianceOfSum / (totalWeight * totalWeight), members.Length);
    }
}
