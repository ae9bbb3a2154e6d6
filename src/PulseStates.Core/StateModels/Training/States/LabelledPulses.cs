using PulseStates.Core.Clustering;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Clustering.KMeans;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.States;

/// <summary>The paper's features and a cluster's label for each training row.</summary>
/// <param name="Used">The features that the clusters were found in; none stands for all.</param>
internal sealed record LabelledPulses(FeatureRow[] Features, int[] Labels, PulseFeatureName[] Used)
{
    public static LabelledPulses Of(PulseClustering clustering)
    {
        PulseFeatureSet set = clustering.Features;
        FeatureRow Row(int pulse) => new(
            (float)set.Amplitude[pulse],
            (float)set.Width[pulse],
            (float)set.Position[pulse],
            (float)set.Energy[pulse],
            set.Status[pulse] == PulseFitStatus.Fitted);

        IEnumerable<int> pulses = Enumerable.Range(0, set.PulseCount);
        return new LabelledPulses([.. pulses.Select(Row)], clustering.Labels, clustering.Feature);
    }

    /// <summary>K-means on all days' features, with each day's phase and flux taken out.</summary>
    public static LabelledPulses Cluster(TrainingSet set, int clusterCount, int seed, RunContext context)
    {
        FeatureRow[] features = Measure(set, context);
        float[] weights = set.Rows.Planes[0].Weights;
        var live = new List<(int Row, Placement Placement)>();
        foreach (TrainingStretch stretch in set.Stretches)
        {
            IEnumerable<int> rows = Enumerable.Range(stretch.First, stretch.Count).Where(row => weights[row] > 0);
            live.AddRange(rows.Select(row => (row, stretch.Placement)));
        }

        PointSet points = Standardized(live, features);
        var options = new ClusteringOptions { ClusterCount = [Math.Min(clusterCount, live.Count)], Seed = seed };
        int[] found = FaintFirst(new KMeansClusterer().Cluster(points, options, context)[0].Labels, points);

        int[] labels = new int[features.Length];
        Array.Fill(labels, PulseClustering.FlaggedLabel);
        for (int point = 0; point < live.Count; point++)
        {
            labels[live[point].Row] = found[point];
        }

        return new LabelledPulses(features, labels, []);
    }

    private static FeatureRow[] Measure(TrainingSet set, RunContext context)
    {
        var features = new FeatureRow[set.Rows.RowCount];
        var workers = new (FeatureMeter Meter, float[][] Buffer)?[Workers.Count];
        Workers.For(set.Stretches.Length, workers.Length, context, (i, worker) =>
        {
            workers[worker] ??= (FeatureMeter.Of(set.Windows), set.Rows.NewBuffer(intensityOnly: true));
            var (meter, buffer) = workers[worker]!.Value;
            TrainingStretch stretch = set.Stretches[i];
            meter.Measure(set.Read(stretch, buffer).Intensity, features.AsSpan(stretch.First, stretch.Count));
        });
        return features;
    }

    private static PointSet Standardized(List<(int Row, Placement Placement)> live, FeatureRow[] features)
    {
        var points = new PointSet(live.Count);
        Span<double> aligned = stackalloc double[StateClassifier.FeatureCount];
        for (int point = 0; point < live.Count; point++)
        {
            StateClassifier.Align(features[live[point].Row], live[point].Placement, aligned);
            for (int axis = 0; axis < aligned.Length; axis++)
            {
                points.Axis(axis)[point] = (float)aligned[axis];
            }
        }

        for (int axis = 0; axis < aligned.Length; axis++)
        {
            var (mean, rms) = Robust.ClippedMoments(points.Axis(axis), limit: double.PositiveInfinity, passes: 1);
            Rows.Set(points.Axis(axis), points.Axis(axis), rms > 0 ? (float)(1 / rms) : 0, (float)mean);
        }

        return points;
    }

    /// <summary>Numbered by amplitude, a label means the same from run to run.</summary>
    private static int[] FaintFirst(int[] labels, PointSet points)
    {
        int[] order = [.. Enumerable.Range(0, labels.Length)
            .GroupBy(point => labels[point])
            .OrderBy(cluster => cluster.Average(point => points[point].X))
            .Select(cluster => cluster.Key)];
        return Array.ConvertAll(labels, label => Array.IndexOf(order, label));
    }
}
