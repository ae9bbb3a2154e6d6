namespace PulseStates;

/// <summary>
/// The steps asked for so far. They apply as noise, then cleaning, then normalization, in whatever order they were
/// added.
/// </summary>
internal sealed record ObservationSteps
{
    public NoiseStep[] Noise { get; init; } = [];

    public RfiStep[] Cleaning { get; init; } = [];

    /// <summary>
    /// Rows that the cleaners compare with each other. Fewer are used where so many would not fit in memory.
    /// </summary>
    public int CleaningWindow { get; init; } = 128;

    public NormalizationStep? Normalization { get; init; }

    public bool ChangesSamples => Noise.Length > 0 || Array.Exists(Cleaning, step => step.ChangesSamples);
}

/// <summary>White noise of <paramref name="Factor"/> times each profile's off-pulse rms.</summary>
internal sealed record NoiseStep(double Factor, int Seed);

/// <summary>The cells of the dynamic spectrum; null leaves a count to the data.</summary>
internal sealed record NormalizationStep(int? TimeCellCount, int? SubbandCount);

/// <summary>A part of another observation, cut out after that one's noise and cleaning.</summary>
/// <param name="Location">That of the whole, so that all its pieces share one template.</param>
internal sealed record ObservationPiece(
    PulseObservation Whole, PulseLocation Location, int FirstPulse, int FirstChannel);
