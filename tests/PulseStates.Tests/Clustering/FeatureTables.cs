using System.Globalization;
using PulseStates.Core.Clustering;
using PulseStates.Core.Clustering.Geometry;
using PulseStates.Core.Numerics;

namespace PulseStates.Tests.Clustering;

/// <summary>Feature sets made from tables, with no pulses behind them.</summary>
internal static class FeatureTables
{
    /// <param name="rows">[pulse][amplitude, width, position, energy].</param>
    public static PulseFeatureSet From(IReadOnlyList<double[]> rows)
    {
        var observation = new PulseObservation(new ArraySource(ArraySource.Describe(rows.Count, 1, 8), (_, _) => new float[8]));
        var stack = new NoSamples(rows.Count);
        var features = new PulseFeatureSet(new ReducedObservation(observation, null, stack, stack, null, null, null));
        for (int pulse = 0; pulse < rows.Count; pulse++)
        {
            (features.Amplitude[pulse], features.Width[pulse], features.Position[pulse], features.Energy[pulse]) =
                (rows[pulse][0], rows[pulse][1], rows[pulse][2], rows[pulse][3]);
            features.Status[pulse] = rows[pulse].All(double.IsNaN) ? PulseFitStatus.Flagged : PulseFitStatus.Fitted;
        }

        return features;
    }

    /// <summary>Pulse i belongs to blob i % blobs. Blobs have unit spread and grow brighter with their number.</summary>
    public static double[][] Blobs(int count, int blobs, double separation = 20, int seed = 1)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(pulse => Enumerable.Range(0, 4)
            .Select(axis => random.NextGaussian() + (separation * (axis == 0 ? pulse % blobs : ((pulse % blobs) >> (axis - 1)) & 1))).ToArray())];
    }

    public static double[][] ReadExpected(string name) =>
        [.. File.ReadLines(SharedData.Expected(name)).Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];

    public static PointSet Points(double[][] rows) => StandardizedFeatures.From(From(rows), new ClusteringOptions(), new RunContext()).Points;

    public static PulseClustering[] Cluster(double[][] rows, ClusteringOptions options, RunContext context = null) =>
        PulseClusterer.Cluster(From(rows), options, context ?? new RunContext());

    public static double AdjustedRandIndex(int[] first, int[] second)
    {
        static double Pairs<T>(IEnumerable<T> labels) => labels.CountBy(label => label).Sum(group => group.Value * (group.Value - 1.0) / 2);
        double both = Pairs(first.Zip(second)), a = Pairs(first), b = Pairs(second), expected = a * b / (first.Length * (first.Length - 1.0) / 2);
        return (both - expected) / (((a + b) / 2) - expected);
    }

    private sealed class NoSamples(int pulseCount) : IPulseStack
    {
        public int PulseCount => pulseCount;

        public int BinCount => 8;

        public float[] Weights => [];

        public float[] Variances => [];

        public void Read(int firstPulse, Span<float> rows) => rows.Clear();
    }
}
