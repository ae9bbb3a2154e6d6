namespace PulseStates.Core.Clustering.Density;

/// <summary>
/// The paper's grid of Epsilon and MinSamples, and for each wanted number of clusters the first setting on it that
/// gives that many: the least Epsilon, and with it the least MinSamples.
/// </summary>
internal sealed class SettingSearch
{
    private readonly ClusteringAlgorithm? _algorithm;
    private readonly int[] _wantedCounts;
    private readonly Lock _lock = new();
    private readonly SortedSet<int> _reachedCounts = [];
    private readonly Dictionary<int, Partition> _firstByCount = [];
    private int _triedCount;

    /// <param name="options">An Epsilon or MinSamples that is given stays fixed.</param>
    public SettingSearch(ClusteringOptions options, int pulseCount)
    {
        _algorithm = options.Algorithm;
        _wantedCounts = [.. options.ClusterCount!.Distinct()];

        // Epsilon from 0.51 to 1.1, and MinSamples from 1 to 5 % of the pulses.
        Epsilons = options.Epsilon is { } epsilon ? [epsilon] : Steps(first: 51, last: 110, divisor: 100);
        double[] sizes = options.MinSamples is { } given ? [given] : Steps(first: 2, last: 10, divisor: 200);
        MinSamples = [.. sizes.Select(size => ClusteringOptions.ToCount(size, pulseCount)).Distinct()];
    }

    /// <summary>In rising order.</summary>
    public double[] Epsilons { get; }

    /// <summary>As counts, in rising order.</summary>
    public int[] MinSamples { get; }

    public double FractionTried => _triedCount / (double)(Epsilons.Length * MinSamples.Length);

    /// <summary>Takes what one setting gave. Safe from any thread.</summary>
    public void Add(Partition partition)
    {
        int count = partition.Labels.Max() + 1;
        lock (_lock)
        {
            _triedCount++;
            _reachedCounts.Add(count);
            Partition? rival = _firstByCount.GetValueOrDefault(count);
            if (_wantedCounts.Contains(count) && (rival is null || ComesBefore(partition.Settings, rival.Settings)))
            {
                _firstByCount[count] = partition;
            }
        }
    }

    /// <summary>The partitions of the counts that were reached, with a warning if any was not.</summary>
    public Partition[] Results(RunContext context)
    {
        int[] missed = [.. _wantedCounts.Except(_firstByCount.Keys)];
        if (missed.Length > 0)
        {
            string grid = $"Epsilon {Range(Epsilons)} and MinSamples {Range(MinSamples)}";
            context.Warn(
                $"{_algorithm} could not reach ClusterCount {string.Join(", ", missed)} with {grid}. " +
                $"These settings give {string.Join(", ", _reachedCounts)} clusters. " +
                "For more, try a smaller MinSamples or Epsilon, or KMeans.");
        }

        return [.. _wantedCounts.Except(missed).Select(count => _firstByCount[count])];
    }

    private static double[] Steps(int first, int last, double divisor) =>
        [.. Enumerable.Range(first, last - first + 1).Select(step => step / divisor)];

    private static bool ComesBefore(ClusteringOptions one, ClusteringOptions other) =>
        one.Epsilon == other.Epsilon ? one.MinSamples < other.MinSamples : one.Epsilon < other.Epsilon;

    private static string Range<T>(T[] values) =>
        values.Length == 1 ? Invariant($"{values[0]}") : Invariant($"{values[0]} to {values[^1]}");
}
