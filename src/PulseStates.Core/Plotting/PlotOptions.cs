namespace PulseStates.Core.Plotting;

/// <summary>What to draw, beyond the objects themselves.</summary>
internal sealed record PlotOptions
{
    /// <summary>Null for the objects' natural picture.</summary>
    public PlotKind? Kind { get; init; }

    /// <summary>The pulse of a PulseFit, or the first of a PulseStack.</summary>
    public int? Pulse { get; init; }

    /// <summary>
    /// The first and the last bin that axes of phase show; null for each picture's own choice.
    /// </summary>
    public int[]? BinRange { get; init; }

    public string? Title { get; init; }

    /// <summary>Of a file, in pixels.</summary>
    public int? Width { get; init; }

    /// <summary>
    /// How many rows of an image the output can tell apart; null if it has pixels to spare.
    /// </summary>
    public int? ImageRows { get; init; }
}
