using PulseStates.Core.Clustering.Density;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Clustering.KMeans;
using PulseStates.Core.Clustering.MeanShift;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering;

/// <summary>Divides an observation's pulses into clusters: standardizes the features, runs a clusterer and numbers the clusters.</summary>
internal static class PulseClusterer
{
    private static IClusterer Find(ClusteringAlgorithm algorithm) => algorithm switch
    {
        ClusteringAlgorithm.KMeans => new KMeansClusterer(),
        ClusteringAlgorithm.MeanShift => new MeanShiftClusterer(),
        ClusteringAlgorithm.Dbscan => new DbscanClusterer(),
        ClusteringAlgorithm.Optics => new OpticsClusterer(),
        _ => throw new PulseStatesException("InvalidSetting", $"{algorithm} is not a clustering algorithm."),
    };

    /// <summary>Refuses settings that cannot work for any input, and those that the algorithm would ignore.</summary>
    public static void Check(ClusteringOptions options)
    {
        options.CheckValues();
        string[] given = [.. options.AlgorithmSettings().Select(setting => setting.Name)];
        if (options.Label is not null)
        {
            ClusteringOptions.Require(options.Algorithm is null && given.Length == 0, "Label replaces the algorithm, so give neither Algorithm nor its settings with it.");
            return;
        }

        ClusteringAlgorithm algorithm = options.Algorithm ?? ClusteringAlgorithm.KMeans;
        if (given.Except(Find(algorithm).Settings).FirstOrDefault() is { } stray)
        {
            var takers = Enum.GetValues<ClusteringAlgorithm>().Where(other => Find(other).Settings.Contains(stray));
            throw new PulseStatesException("InvalidSetting", $"{algorithm} has no setting {stray}. Leave it out, or set Algorithm to {string.Join(" or ", takers)}.");
        }
    }

    /// <summary>One clustering for each count that was asked for and reached, or one if the algorithm finds the count.</summary>
    public static PulseClustering[] Cluster(PulseFeatureSet features, ClusteringOptions options, RunContext context)
    {
        Check(options);

        // Results carry the warnings of this call alone, whatever else the caller's context has seen.
        RunContext own = context.Apart();
        var scaled = StandardizedFeatures.From(features, options, own);
        IReadOnlyList<Partition> partitions = options.Label is null
            ? Run(scaled.Points, options with { Algorithm = options.Algorithm ?? ClusteringAlgorithm.KMeans }, features, own)
            : [GivenLabels.ToPartition(features, scaled.Rows, options, own)];

        var results = new PulseClustering[partitions.Count];
        Workers.For(results.Length, own, index => results[index] = Describe(features, scaled, partitions[index]));
        int[][] sweep = Array.ConvertAll(results, result => result.Labels);
        string[] shared = [.. features.Warnings, .. own.Warnings];
        for (int index = 0; index < results.Length; index++)
        {
            string[] doubts = [.. Doubts(results[index], partitions[index])];
            Array.ForEach(doubts, context.Warn);
            results[index] = results[index] with { Sweep = sweep, Warnings = [.. shared, .. doubts] };
            context.Verbose(Invariant($"{results[index].Command}: {results[index].ClusterCount} clusters, {results[index].NoiseCount} noise points, inertia {results[index].Inertia:0.##}."));
        }

        return results;
    }

    private static IReadOnlyList<Partition> Run(PointSet points, ClusteringOptions options, PulseFeatureSet features, RunContext context)
    {
        try
        {
            return Find(options.Algorithm!.Value).Cluster(points, options, context);
        }
        catch (PulseStatesException exception) when (exception.Path is null)
        {
            throw new PulseStatesException(exception.ErrorId, exception.Message, features.Observation.Label, exception);
        }
    }

    private static PulseClustering Describe(PulseFeatureSet features, StandardizedFeatures scaled, Partition partition)
    {
        ClusteringOptions settings = partition.Settings;
        var summary = new ClusterSummary(scaled, features.Amplitude, partition.Labels);

        // Numbered from faint to bright, a label means the same from run to run. The user's own keep their order.
        int[] order = settings.Label is null ? [.. summary.Occupied.OrderBy(summary.MeanAmplitude)] : [.. summary.Occupied];
        var number = new int[summary.Sizes.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            number[order[rank]] = rank;
        }

        // A sweep over millions of pulses would otherwise hold every array of labels twice.
        int[] found = partition.Labels, labels = found.Length == features.PulseCount ? found : [.. Enumerable.Repeat(PulseClustering.FlaggedLabel, features.PulseCount)];
        for (int point = 0; point < found.Length; point++)
        {
            labels[scaled.Rows[point]] = found[point] < 0 ? found[point] : number[found[point]];
        }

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

    private static IEnumerable<string> Doubts(PulseClustering result, Partition partition)
    {
        if (result.ClusterCount == 0 && partition.IfOnlyNoise is not null)
        {
            yield return $"{result.Algorithm} found only noise points in {result.Features.Subject}. {partition.IfOnlyNoise}";
        }
        else if (result.ClusterCount == 1 && partition.IfOneCluster is not null)
        {
            string noise = result.NoiseCount > 0 ? Invariant($", beside {result.NoiseCount} noise points") : "";
            yield return $"{result.Algorithm} found only one cluster in {result.Features.Subject}{noise}. {partition.IfOneCluster}";
        }
        else if (partition.Settings.ClusterCount is [int asked] && result.ClusterCount < asked)
        {
            yield return Invariant($"{result.Features.Subject} has too few pulses with distinct features for {asked} clusters; they form {result.ClusterCount}.");
        }
    }
}
