namespace PulseStates;

/// <summary>How a pulse's features were found.</summary>
public enum PulseFitStatus : byte
{
    /// <summary>Width and position are those of a fitted Gaussian.</summary>
    Fitted,

    /// <summary>No Gaussian of positive height fits, as in a null. Width and position are the template's.</summary>
    NoPeak,

    /// <summary>
    /// Every channel is flagged, or an end or a gap of streamed rows cuts the rotation short. The features are NaN, and
    /// the pulse joins no cluster.
    /// </summary>
    Flagged,
}
