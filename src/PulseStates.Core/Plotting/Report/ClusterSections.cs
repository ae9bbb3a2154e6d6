using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting.Report;

/// <summary>The report's steps from the features to each cluster's arrival time.</summary>
internal static class ClusterSections
{
    public static void Features(HtmlPage page, PulseFeatureSet features)
    {
        int fitted = features.PulseCount - features.NoPeakCount - features.FlaggedCount;
        page.Facts(
            ("Fitted", NumberText.Count(fitted, "pulse")),
            ("No peak to fit", NumberText.Whole(features.NoPeakCount)),
            ("Wholly flagged", NumberText.Whole(features.FlaggedCount)));
        page.Picture(
            PulseFitPicture.Draw(features, PulseFitPicture.TypicalBright(features)),
            "One bright pulse. Its highest sample is the amplitude, the Gaussian gives position and width, " +
            "and the sum over the shaded windows is the energy.");
        page.Picture(
            RidgePicture.Draw(new FeatureCloud(features)),
            "Faint pulses are at the bottom and bright ones at the top. If the medians lean left, " +
            "brighter pulses come earlier, and weighting by brightness moves the arrival time.");
    }

    public static void Clusters(HtmlPage page, PulseClustering clustering)
    {
        var cloud = new FeatureCloud(clustering.Features, clustering);
        page.Facts(("Result", clustering.ToString()), ("Settings", clustering.Command));
        page.Picture(
            Features3DPicture.Draw(cloud),
            "Each dot is a pulse, and each number stands at the centre of a cluster. " +
            "A cluster has the same color in every picture.");
        page.Picture(
            PairsPicture.Draw(cloud),
            "Gaps between colors would mean distinct states; colors that touch are slices of one spread. " +
            "Lines at the edges of an axis are fits to noise.");
    }

    public static void Timing(HtmlPage page, ClusterToa toa)
    {
        if (toa.Model is { } model)
        {
            string ratio = NumberText.Ratio(model.ScatterRatio, model.ScatterRatioError);
            page.Facts(
                ("Model", Describe(model)),
                ("Scatter ratio", $"{ratio} of conventional timing, on training data that were held out"),
                ("Reference error", ReferenceError(model)),
                ("Weighting", toa.Weighting?.ToString()));
        }

        if (new PlotSubject(toa).Has(PlotKind.ClusterProfiles))
        {
            ProfileCurve[] profiles = [.. toa.Clusters.Select(ProfileCurve.Of)];
            page.Picture(
                ClusterProfilesPicture.Draw(toa.Source, profiles, toa.Windows, toa.Clustering),
                "Clusters average to different shapes. " +
                "The thin line is the template that each is timed against, and should follow its profile.");
        }

        page.Picture(
            ClusterOffsetsPicture.Draw(toa.Source, [.. toa.Clusters]),
            "A small, bright cluster can have as low a formal error as a large, faint one. " +
            MeaningOfOffsets(toa.Weighting));
        page.Table<ClusterTiming>(
            toa.Clusters,
            new("Cluster", ClusterOffsetsPicture.LabelOf),
            new("Pulses", cluster => NumberText.Whole(cluster.PulseCount)),
            new("1/σ² weight (%)", cluster => Invariant($"{100 * cluster.Weight:0.0}")),
            new("Shift (µs)", cluster => NumberText.Offset(cluster.Shift, cluster.FormalError)),
            new("Offset (µs)", cluster => NumberText.Offset(cluster.Offset, cluster.FormalError)),
            new("Formal error (µs)", cluster => NumberText.Rounded(cluster.FormalError)));
    }

    public static string Describe(PulseStateModel model)
    {
        string states = NumberText.Count(model.StateCount, "state");
        string rows = $"{NumberText.Whole(model.PulseCount)} rows of {NumberText.Count(model.ObservationCount, "day")}";
        return $"{model.Id}, of kind {model.Kind}, with {states}, from {rows}";
    }

    public static string ReferenceError(PulseStateModel model) =>
        $"{NumberText.Rounded(model.ReferenceError, 2)} µs: " +
        "a constant by which all of this model's arrival times may differ from conventional ones";

    private static string MeaningOfOffsets(StateWeighting? weighting)
    {
        const string fromModel = "Offsets are from the model's templates, which other data fixed.";
        return weighting switch
        {
            null => "Offsets are near zero, as each template was made from the profile that it times.",
            StateWeighting.Calibrated =>
                $"{fromModel} The 1/σ² weights are for comparison: the arrival time uses the model's own.",
            _ => fromModel,
        };
    }
}
