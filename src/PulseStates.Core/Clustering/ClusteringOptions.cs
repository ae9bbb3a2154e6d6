namespace PulseStates.Core.Clustering;

/// <summary>The settings of a clustering, named as the cmdlet's parameters. Null asks for the default.</summary>
internal sealed record ClusteringOptions
{
    public ClusteringAlgorithm? Algorithm { get; init; }

    public int[]? ClusterCount { get; init; }

    public double? Epsilon { get; init; }

    /// <summary>A count, or below 1 a fraction of the pulses.</summary>
    public double? MinSamples { get; init; }

    public double? Xi { get; init; }

    /// <summary>A count, or below 1 a fraction of the pulses.</summary>
    public double? MinClusterSize { get; init; }

    public double? Bandwidth { get; init; }

    public PulseFeatureName[]? Feature { get; init; }

    /// <summary>The user's own label for each row that is offered.</summary>
    public int[]? Label { get; init; }

    public int? Seed { get; init; }

    /// <summary>The rows that are offered, if not all.</summary>
    public int[]? Rows { get; init; }

    /// <summary>The given settings that only some algorithms take, as PowerShell text.</summary>
    public IEnumerable<(string Name, string Text)> AlgorithmSettings()
    {
        if (ClusterCount is not null)
        {
            yield return (nameof(ClusterCount), string.Join(", ", ClusterCount));
        }

        (string Name, double? Value)[] numbers =
        [
            (nameof(Epsilon), Epsilon),
            (nameof(MinSamples), MinSamples),
            (nameof(Xi), Xi),
            (nameof(MinClusterSize), MinClusterSize),
            (nameof(Bandwidth), Bandwidth),
        ];
        foreach (var (name, value) in numbers.Where(number => number.Value is not null))
        {
            yield return (name, Invariant($"{value}"));
        }
    }

    public string ToCommand()
    {
        List<string> words = ["Invoke-PulseClustering", Label is null ? $"-Algorithm {Algorithm}" : "-Label $labels"];
        words.AddRange(AlgorithmSettings().Select(setting => $"-{setting.Name} {setting.Text}"));
        if (Feature is not null)
        {
            words.Add($"-Feature {string.Join(", ", Feature)}");
        }

        if (Seed is not null)
        {
            words.Add(Invariant($"-Seed {Seed}"));
        }

        return string.Join(' ', words);
    }

    /// <summary>Refuses values that no pulses could make right.</summary>
    public void CheckValues()
    {
        Require(
            ClusterCount is null || (ClusterCount.Length > 0 && ClusterCount.Min() >= 1),
            "ClusterCount must be one or more counts of at least 1.");
        Require(Epsilon is null or > 0, "Epsilon must be above 0.");
        Require(Bandwidth is null or (> 0 and < double.PositiveInfinity), "Bandwidth must be above 0 and finite.");
        Require(Xi is null or (>= 0 and < 1), "Xi must be at least 0 and below 1.");
        RequireSize(nameof(MinSamples), MinSamples, least: Algorithm == ClusteringAlgorithm.Optics ? 2 : 1);
        RequireSize(nameof(MinClusterSize), MinClusterSize, least: 2);
        Require(
            Feature is null || (Feature.Length > 0 && Feature.All(Enum.IsDefined)),
            "Feature must name one or more of Amplitude, Width, Position and Energy.");
        Require(
            Label is null || Label.All(label => label >= PulseClustering.FlaggedLabel),
            "A label must be 0 or more for a cluster, -1 for a noise point or -2 to leave a pulse out.");
    }

    public static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new PulseStatesException("InvalidSetting", message);
        }
    }

    /// <summary>A count or a fraction as a count, rounded as scikit-learn does.</summary>
    public static int ToCount(double size, int pulseCount) =>
        size < 1 ? Math.Max(2, (int)(size * pulseCount)) : (int)size;

    private static void RequireSize(string name, double? size, int least)
    {
        bool isFraction = size is > 0 and < 1;
        bool isCount = size >= least && size <= int.MaxValue && double.IsInteger(size.Value);
        Require(
            size is null || isFraction || isCount,
            Invariant($"{name} must be a fraction between 0 and 1, or a whole number of at least {least}."));
    }
}
