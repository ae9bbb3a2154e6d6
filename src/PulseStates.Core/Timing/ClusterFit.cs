using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing;

/// <summary>
/// The paper's timing of clusters: each against a template of its own, then their inverse-variance mean.
/// </summary>
internal static class ClusterFit
{
    /// <summary>The boxcar signal-to-noise ratio below which a profile holds no pulse. Noise alone reaches 4.</summary>
    public const double Detected = 6;

    /// <summary>In µs. Data with no noise at all would have infinite weights.</summary>
    private const double LeastError = 1e-12;

    /// <summary>Gaussian components of a cluster's profile; none if it is empty or holds no pulse.</summary>
    public static GaussianComponents MakeTemplate(ProfileSum cluster)
    {
        double[] profile = cluster.Mean();
        return cluster.PulseCount > 0 && new Baseline(0, cluster.Noise).Detect(profile) >= Detected
            ? GaussianComponents.Fit(profile)
            : new GaussianComponents(new double[profile.Length], 0);
    }

    /// <param name="unclusteredShift">That of all pulses from the common template, in bins.</param>
    public static ClusterTiming Time(
        int label, ProfileSum cluster, GaussianComponents own, ToaBuilder builder, double unclusteredShift)
    {
        PulseProfile mean = cluster.ToProfile(builder.Windows, builder.Period);
        var timing = new ClusterTiming(label, mean) { Template = own.Template };
        double[] profile = mean.Intensity;
        if (own.Count == 0 || TemplateFit.Of(profile, own.Template, near: 0) is not { Scale: > 0 } fit)
        {
            return timing;
        }

        double common = TemplateFit.Of(profile, builder.Windows.Template, near: unclusteredShift).Shift;
        return timing with
        {
            Offset = fit.Shift * builder.MicrosecondsPerBin,
            Shift = Circular.Nearest(common - unclusteredShift, profile.Length) * builder.MicrosecondsPerBin,
            FormalError = fit.ShiftError(cluster.Noise) * builder.MicrosecondsPerBin,
            ComponentCount = own.Count,
        };
    }

    public static bool IsSilent(ClusterTiming cluster) => double.IsNaN(cluster.FormalError);

    /// <summary>
    /// Gives the clusters their 1/σ² weights, and the arrival time their mean. The figures are NaN if all are silent.
    /// </summary>
    public static ClusterToa Combine(PulseToa toa, ClusterTiming[] clusters)
    {
        double total = clusters.Sum(Precision);
        double Share(ClusterTiming cluster) => total > 0 ? Precision(cluster) / total : 0;
        ClusterTiming[] weighted = Array.ConvertAll(clusters, cluster => cluster with { Weight = Share(cluster) });
        return new ClusterToa(toa)
        {
            Clusters = [.. weighted],
            FormalError = total > 0 ? 1 / Math.Sqrt(total) : double.NaN,
            WeightedOffset = WeightedMean(weighted, cluster => cluster.Offset),
            Shift = WeightedMean(weighted, cluster => cluster.Shift),
        };
    }

    /// <summary>1/σ² in µs⁻².</summary>
    private static double Precision(ClusterTiming cluster) =>
        IsSilent(cluster) ? 0 : Math.Pow(Math.Max(cluster.FormalError, LeastError), -2);

    private static double WeightedMean(ClusterTiming[] clusters, Func<ClusterTiming, double> figure)
    {
        ClusterTiming[] counted = Array.FindAll(clusters, cluster => cluster.Weight > 0);
        return counted.Length > 0 ? counted.Sum(cluster => cluster.Weight * figure(cluster)) : double.NaN;
    }
}
