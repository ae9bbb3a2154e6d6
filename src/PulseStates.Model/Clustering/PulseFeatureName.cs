namespace PulseStates;

/// <summary>One of the four features of a pulse.</summary>
public enum PulseFeatureName
{
    /// <summary>The highest sample in the main window, less the baseline.</summary>
    Amplitude,

    /// <summary>The fitted Gaussian's full width at half maximum.</summary>
    Width,

    /// <summary>The fitted Gaussian's centre.</summary>
    Position,

    /// <summary>The sum over the component windows.</summary>
    Energy,
}
