using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The report's steps from the features to each cluster's arrival time.</summary>
internal static class ClusterSections
{
    public static void Features(HtmlPage page, PulseFeatureSet features)
    {
        page.Facts(
            ("Fitted", Invariant($"{features.PulseCount - features.NoPeakCount - features.FlaggedCount:N0} pulses")),
            ("No peak to fit", Invariant($"{features.NoPeakCount:N0}")),
            ("Wholly flagged", Invariant($"{features.FlaggedCount:N0}")));
        page.Picture(
            PulseFitPicture.Draw(features, PulseFitPicture.TypicalBright(features)),
            "One bright pulse. Its highest sample is the amplitude, the Gaussian gives position and width, and the sum over the shaded windows is the energy.");
        page.Picture(
            RidgePicture.Draw(new FeatureCloud(features, null, null)),
            "Faint pulses are at the bottom and bright ones at the top. If the medians lean left, brighter pulses come earlier, and weighting by brightness moves the arrival time.");
    }

    public static void Clusters(HtmlPage page, PulseClustering clustering)
    {
        var cloud = new FeatureCloud(clustering.Features, clustering, null);
        page.Facts(("Result", clustering.ToString()), ("Settings", clustering.Command));
        page.Picture(Features3DPicture.Draw(cloud), "Each dot is a pulse, and each number stands at the centre of a cluster. A cluster has the same color in every picture.");
        page.Picture(PairsPicture.Draw(cloud), "Gaps between colors would mean distinct states; colors that touch are slices of one spread. Lines at the edges of an axis are fits to noise.");
    }

    public static void Timing(HtmlPage page, ClusterToa toa)
    {
        if (toa.Model is { } model)
        {
            page.Facts(
                ("Model", Invariant($"{model.Id}, of kind {model.Kind}, with {model.StateCount} states from {model.PulseCount:N0} pulses")),
                ("Scatter ratio", Invariant($"{model.ScatterRatio:0.00} ± {model.ScatterRatioError:0.00} of conventional timing, on training pulses that were held out")),
                ("Reference error", $"{NumberText.Rounded(model.ReferenceError, 2)} µs: a constant by which all of this model's arrival times may differ from conventional ones"),
                ("Weighting", toa.Weighting?.ToString()));
        }

        page.Picture(
            ClusterProfilesPicture.Draw(toa.Source, [.. toa.Clusters.Select(ProfileCurve.Of)], toa.Windows, toa.Clustering),
            "Clusters average to different shapes. The thin line is the template that each is timed against, and should follow its profile.");
        page.Picture(
            ClusterOffsetsPicture.Draw(toa.Source, toa.Clusters),
            "A small, bright cluster can have as low a formal error as a large, faint one. " + (toa.Weighting is null
                ? "Offsets are near zero by construction, as each template was made from the profile that it times."
                : "Offsets are from the model's templates, which other data fixed.") +
                (toa.Weighting == StateWeighting.Calibrated ? " The 1/σ² weights are for comparison: the arrival time uses the model's own." : ""));
        page.Table(
            toa.Clusters,
            ("Cluster", cluster => cluster.Label < 0 ? "noise" : Invariant($"{cluster.Label}")),
            ("Pulses", cluster => Invariant($"{cluster.PulseCount:N0}")),
            ("1/σ² weight (%)", cluster => Invariant($"{100 * cluster.Weight:0.0}")),
            ("Shift (µs)", cluster => NumberText.Offset(cluster.Shift, cluster.FormalError)),
            ("Offset (µs)", cluster => NumberText.Offset(cluster.Offset, cluster.FormalError)),
            ("Formal error (µs)", cluster => NumberText.Rounded(cluster.FormalError)));
    }
}
