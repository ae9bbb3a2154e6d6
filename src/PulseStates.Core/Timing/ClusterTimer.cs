using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing;

/// <summary>The paper's figures for a clustering. An instance remembers the last sweep, so that one pass serves every k of it.</summary>
internal sealed class ClusterTimer
{
    /// <summary>Bins in the profiles of a sweep that is summed all at once.</summary>
    private const long MostSweepSamples = 1 << 22;

    private Sweep? _sweep;

    public ClusterToa Measure(PulseClustering clustering, RunContext context)
    {
        PulseObservation observation = clustering.Features.Observation;
        if (_sweep is null || _sweep.Features != clustering.Features || !_sweep.Sums.Holds(clustering.Labels))
        {
            _sweep = null;
            _sweep = Prepare(clustering, context);
        }

        int first = clustering.Labels.Contains(PulseClustering.NoiseLabel) ? PulseClustering.NoiseLabel : 0;
        var clusters = new ClusterTiming[Math.Max(clustering.ClusterCount, clustering.Labels.Max() + 1) - first];
        Workers.For(clusters.Length, context, i =>
        {
            ProfileSum sum = _sweep.Sums.Of(clustering.Labels, first + i);
            clusters[i] = ClusterFit.Time(first + i, sum, ClusterFit.MakeTemplate(sum), _sweep.Builder, _sweep.Shift);
        });
        if (clusters.Where(cluster => double.IsNaN(cluster.FormalError)).Select(cluster => cluster.Label).ToArray() is { Length: > 0 } silent)
        {
            context.Warn(Invariant(
                $"{observation.Label}: of {clusters.Length} clusters, these are empty or show no pulse and get weight 0: {string.Join(", ", silent.Take(20))}{(silent.Length > 20 ? ", ..." : "")}."));
        }

        return ClusterFit.Combine(_sweep.Toa, clusters) with
        {
            Algorithm = clustering.Algorithm,
            ClusterCount = clustering.ClusterCount,
            UnclusteredFormalError = _sweep.UnclusteredFormalError,
            ConventionalOffset = _sweep.Toa.Offset,
            ConventionalError = _sweep.Toa.Error,
            Clustering = clustering,
            Warnings = [.. clustering.Warnings.Union(_sweep.Toa.Warnings).Union(context.Warnings)],
            Commands = [.. observation.Commands, "Get-PulseFeature", clustering.Command, "Measure-ClusterToa"],
        };
    }

    private static Sweep Prepare(PulseClustering clustering, RunContext context)
    {
        ReducedObservation reduced = clustering.Features.Reduced;
        ToaBuilder.CheckPeriod(reduced.Observation);
        bool together = clustering.Sweep.Contains(clustering.Labels)
            && clustering.Sweep.Sum(labels => labels.Max() + 2L) * reduced.Plain.BinCount <= MostSweepSamples;
        var sums = new ClusterSums(reduced.Plain, together ? clustering.Sweep : [clustering.Labels], context);
        PulseToa toa = ConventionalTimer.Measure(reduced.Observation, reduced.Windows, reduced.Frame, sums.Conventional, context);
        var builder = new ToaBuilder(reduced.Observation.Header, reduced.Windows, reduced.Frame);
        ProfileSum all = sums.Conventional.Total;
        double shift = TemplateFit.Of(all.Mean(), reduced.Windows.Template).Shift;
        return new Sweep(clustering.Features, sums, toa, builder, shift, ClusterFit.Time(0, all, ClusterFit.MakeTemplate(all), builder, shift).FormalError);
    }

    private sealed record Sweep(PulseFeatureSet Features, ClusterSums Sums, PulseToa Toa, ToaBuilder Builder, double Shift, double UnclusteredFormalError);
}
