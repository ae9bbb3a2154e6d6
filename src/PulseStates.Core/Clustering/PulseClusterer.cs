using PulseStates.Core.Clustering.Density;
using PulseStates.Core.Clustering.KMeans;
using PulseStates.Core.Clustering.MeanShift;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering;

/// <summary>
/// Divides pulses into clusters: standardizes the features, runs a clusterer and numbers the clusters.
/// </summary>
internal static class PulseClusterer
{
    private const ClusteringAlgorithm DefaultAlgorithm = ClusteringAlgorithm.KMeans;

    /// <summary>
    /// One clustering for each count that was asked for and reached, or one if the algorithm finds the count.
    /// </summary>
    public static PulseClustering[] Cluster(PulseFeatureSet features, ClusteringOptions options, RunContext context)
    {
        Check(options);

        // Results carry the warnings of this call alone, whatever else the caller's context has seen.
        RunContext own = context.Apart();
        var scaled = StandardizedFeatures.From(features, options, own);
        IReadOnlyList<Partition> partitions = Divide(features, scaled, options, own);

        var results = new PulseClustering[partitions.Count];
        Workers.For(results.Length, own, index => results[index] = Describe(features, scaled, partitions[index]));

        int[][] sweep = Array.ConvertAll(results, result => result.Labels);
        string[] sharedWarnings = [.. features.Warnings, .. own.Warnings];
        for (int index = 0; index < results.Length; index++)
        {
            string[] doubts = [.. Doubts(results[index], partitions[index])];
            Array.ForEach(doubts, context.Warn);
            context.Verbose(Outcome(results[index]));
            results[index] = results[index] with { Sweep = sweep, Warnings = [.. sharedWarnings, .. doubts] };
        }

        return results;
    }

    /// <summary>
    /// Gives the options back, unless they cannot work for any input or the algorithm would ignore one.
    /// </summary>
    public static ClusteringOptions Check(ClusteringOptions options)
    {
        options.CheckValues();
        string[] given = [.. options.AlgorithmSettings().Select(setting => setting.Name)];
        if (options.Label is not null)
        {
            ClusteringOptions.Require(
                options.Algorithm is null && given.Length == 0,
                "Label replaces the algorithm, so give neither Algorithm nor its settings with it.");
            return options;
        }

        ClusteringAlgorithm algorithm = options.Algorithm ?? DefaultAlgorithm;
        string? stray = given.Except(Find(algorithm).Settings).FirstOrDefault();
        if (stray is not null)
        {
            var takers = Enum.GetValues<ClusteringAlgorithm>().Where(other => Find(other).Settings.Contains(stray));
            string remedy = $"Leave it out, or set Algorithm to {string.Join(" or ", takers)}.";
            throw new PulseStatesException("InvalidSetting", $"{algorithm} has no setting {stray}. {remedy}");
        }

        return options;
    }

    private static IClusterer Find(ClusteringAlgorithm algorithm) => algorithm switch
    {
        ClusteringAlgorithm.KMeans => new KMeansClusterer(),
        ClusteringAlgorithm.MeanShift => new MeanShiftClusterer(),
        ClusteringAlgorithm.Dbscan => new DbscanClusterer(),
        ClusteringAlgorithm.Optics => new OpticsClusterer(),
        _ => throw new PulseStatesException("InvalidSetting", $"{algorithm} is not a clustering algorithm."),
    };

    private static IReadOnlyList<Partition> Divide(
        PulseFeatureSet features, StandardizedFeatures scaled, ClusteringOptions options, RunContext context)
    {
        if (options.Label is not null)
        {
            return [GivenLabels.ToPartition(features, scaled.Rows, options, context)];
        }

        try
        {
            ClusteringAlgorithm algorithm = options.Algorithm ?? DefaultAlgorithm;
            return Find(algorithm).Cluster(scaled.Points, options with { Algorithm = algorithm }, context);
        }
        catch (PulseStatesException exception) when (exception.Path is null)
        {
            // A clusterer sees only points, and cannot name the observation.
            throw new PulseStatesException(exception.ErrorId, exception.Message, features.Observation.Label, exception);
        }
    }

    private static PulseClustering Describe(PulseFeatureSet features, StandardizedFeatures scaled, Partition partition)
    {
        ClusteringOptions settings = partition.Settings;
        var summary = new ClusterSummary(scaled, features.Amplitude, partition.Labels);

        // Numbered from faint to bright, a label means the same from run to run. The user's own keep their order.
        int[] occupied = [.. summary.Occupied];
        int[] order = settings.Label is null ? [.. occupied.OrderBy(summary.MeanAmplitude)] : occupied;
        var newLabels = new int[summary.Sizes.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            newLabels[order[rank]] = rank;
        }

        int[] labels = LabelRows(partition.Labels, newLabels, scaled.Rows, features.PulseCount);
        return new PulseClustering(features, labels, order.Length)
        {
            Algorithm = settings.Algorithm?.ToString() ?? nameof(settings.Label),
            Command = settings.ToCommand(),
            ClusterSizes = Array.ConvertAll(order, cluster => summary.Sizes[cluster]),
            NoiseCount = labels.AsSpan().Count(PulseClustering.NoiseLabel),
            Inertia = summary.Inertia,
            Feature = scaled.Names,
            Seed = settings.Seed,
            Epsilon = settings.Epsilon,
            MinSamples = (int?)settings.MinSamples,
            Xi = settings.Xi,
            MinClusterSize = (int?)settings.MinClusterSize,
            Bandwidth = settings.Bandwidth,
        };
    }

    /// <summary>[row]: the new label of its point, or the flagged label if it is no point.</summary>
    /// <param name="found">
    /// [point]. It is overwritten, or a sweep over millions of pulses would hold all labels twice.
    /// </param>
    private static int[] LabelRows(int[] found, int[] newLabels, int[] rows, int rowCount)
    {
        int[] labels = found;
        if (found.Length < rowCount)
        {
            labels = new int[rowCount];
            Array.Fill(labels, PulseClustering.FlaggedLabel);
        }

        for (int point = 0; point < found.Length; point++)
        {
            labels[rows[point]] = found[point] < 0 ? found[point] : newLabels[found[point]];
        }

        return labels;
    }

    private static IEnumerable<string> Doubts(PulseClustering result, Partition partition)
    {
        string subject = result.Features.Subject;
        if (result.ClusterCount == 0 && partition.IfOnlyNoise is not null)
        {
            yield return $"{result.Algorithm} found only noise points in {subject}. {partition.IfOnlyNoise}";
        }
        else if (result.ClusterCount == 1 && partition.IfOneCluster is not null)
        {
            string noise = result.NoiseCount > 0 ? Invariant($", beside {result.NoiseCount} noise points") : "";
            yield return $"{result.Algorithm} found only one cluster in {subject}{noise}. {partition.IfOneCluster}";
        }
        else if (partition.Settings.ClusterCount is [int asked] && result.ClusterCount < asked)
        {
            string shortfall = Invariant($"{asked} clusters; they form {result.ClusterCount}");
            yield return $"{subject} has too few pulses with distinct features for {shortfall}.";
        }
    }

    private static string Outcome(PulseClustering result)
    {
        string counts = Invariant($"{result.ClusterCount} clusters, {result.NoiseCount} noise points");
        return Invariant($"{result.Command}: {counts}, inertia {result.Inertia:0.##}.");
    }
}
