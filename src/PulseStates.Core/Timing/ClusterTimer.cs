using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing;

/// <summary>
/// The paper's figures for a clustering. An instance remembers the last sweep, so that one pass serves every k of it.
/// </summary>
internal sealed class ClusterTimer
{
    /// <summary>Bins in the profiles of a sweep that is summed all at once.</summary>
    private const long MostSweepSamples = 1 << 22;

    /// <summary>Clusters that a warning lists.</summary>
    private const int MostListed = 20;

    private Sweep? _sweep;

    public ClusterToa Measure(PulseClustering clustering, RunContext context)
    {
        PulseObservation observation = clustering.Features.Observation;
        Sweep sweep = SweepOf(clustering, context);
        ClusterTiming[] clusters = TimeClusters(clustering, sweep, context);
        WarnOfSilent(clusters, observation, context);
        return ClusterFit.Combine(sweep.Toa, clusters) with
        {
            Algorithm = clustering.Algorithm,
            ClusterCount = clustering.ClusterCount,
            UnclusteredFormalError = sweep.UnclusteredFormalError,
            ConventionalOffset = sweep.Toa.Offset,
            ConventionalError = sweep.Toa.Error,
            Clustering = clustering,
            Warnings = [.. clustering.Warnings.Union(sweep.Toa.Warnings).Union(context.Warnings)],
            Commands = [.. observation.Commands, "Get-PulseFeature", clustering.Command, "Measure-ClusterToa"],
        };
    }

    /// <summary>Noise points, if there are any, are timed as one more cluster.</summary>
    private static ClusterTiming[] TimeClusters(PulseClustering clustering, Sweep sweep, RunContext context)
    {
        int[] labels = clustering.Labels;
        int firstLabel = labels.Contains(PulseClustering.NoiseLabel) ? PulseClustering.NoiseLabel : 0;
        int endLabel = Math.Max(clustering.ClusterCount, labels.Max() + 1);
        var clusters = new ClusterTiming[endLabel - firstLabel];
        Workers.For(clusters.Length, context, index =>
        {
            int label = firstLabel + index;
            clusters[index] = Time(label, sweep.Sums.Of(labels, label), sweep.Builder, sweep.Shift);
        });
        return clusters;
    }

    private static ClusterTiming Time(int label, ProfileSum cluster, ToaBuilder builder, double unclusteredShift) =>
        ClusterFit.Time(label, cluster, ClusterFit.MakeTemplate(cluster), builder, unclusteredShift);

    private static void WarnOfSilent(ClusterTiming[] clusters, PulseObservation observation, RunContext context)
    {
        int[] silent = [.. clusters.Where(ClusterFit.IsSilent).Select(cluster => cluster.Label)];
        if (silent.Length > 0)
        {
            string listed = string.Join(", ", silent.Take(MostListed)) + (silent.Length > MostListed ? ", ..." : "");
            const string Finding = "these are empty or show no pulse and get weight 0";
            context.Warn(Invariant($"{observation.Label}: of {clusters.Length} clusters, {Finding}: {listed}."));
        }
    }

    /// <summary>The whole sweep that a clustering came from if its profiles fit in memory, and else its own.</summary>
    private static int[][] LabelingsToSum(PulseClustering clustering, int binCount)
    {
        long slotCount = clustering.Sweep.Sum(labels => (long)ClusterSums.SlotCount(labels));
        bool together = clustering.Sweep.Contains(clustering.Labels) && slotCount * binCount <= MostSweepSamples;
        return together ? clustering.Sweep : [clustering.Labels];
    }

    private static Sweep Prepare(PulseClustering clustering, RunContext context)
    {
        ReducedObservation reduced = clustering.Features.Reduced;
        PulseObservation observation = reduced.Observation;
        PulseWindows windows = reduced.Windows;
        ToaBuilder.CheckPeriod(observation);
        var sums = new ClusterSums(reduced.Plain, LabelingsToSum(clustering, reduced.Plain.BinCount), context);
        PulseToa toa = ConventionalTimer.Measure(observation, windows, reduced.Frame, sums.Conventional, context);

        var builder = new ToaBuilder(observation.Header, windows, reduced.Frame);
        ProfileSum all = sums.Conventional.Total;
        double shift = TemplateFit.Of(all.Mean(), windows.Template).Shift;
        ClusterTiming unclustered = Time(0, all, builder, shift);
        return new Sweep(clustering.Features, sums, toa, builder, shift, unclustered.FormalError);
    }

    private Sweep SweepOf(PulseClustering clustering, RunContext context)
    {
        if (_sweep is null || _sweep.Features != clustering.Features || !_sweep.Sums.Holds(clustering.Labels))
        {
            // The old sums are let go before the new ones are made.
            _sweep = null;
            _sweep = Prepare(clustering, context);
        }

        return _sweep;
    }

    /// <summary>What all clusterings of one set of features share.</summary>
    /// <param name="Toa">The conventional one.</param>
    /// <param name="Shift">Of all pulses from the common template, in bins.</param>
    /// <param name="UnclusteredFormalError">In µs, of all pulses as one cluster.</param>
    private sealed record Sweep(
        PulseFeatureSet Features,
        ClusterSums Sums,
        PulseToa Toa,
        ToaBuilder Builder,
        double Shift,
        double UnclusteredFormalError);
}
