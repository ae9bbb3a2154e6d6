namespace PulseStates;

/// <summary>What a look at the first pulses found.</summary>
/// <param name="Scale">The factor from the template to the mean pulse.</param>
/// <param name="CellSignalToNoise">The matched-filter signal-to-noise ratio of one row in one channel.</param>
internal sealed record PulseLocation(PulseWindows Windows, double Scale, double CellSignalToNoise);
