namespace PulseStates;

/// <summary>How the single pulses of a simulated pulsar vary.</summary>
public enum SimulatedEmission
{
    /// <summary>
    /// Like PSR J2145-0750: three components of wandering sub-pulses, the brighter ones earlier and narrower.
    /// </summary>
    Jitter,

    /// <summary>A few bright, narrow, steady pulses among broad ones that wander.</summary>
    TwoState,

    /// <summary>One narrow component whose brightness has a long tail.</summary>
    Faint,

    /// <summary>Every pulse alike, so that nothing can beat conventional timing.</summary>
    Steady,

    /// <summary>Jittering pulses that switch off for tens of rotations at a time.</summary>
    Nulling,

    /// <summary>Two profiles that take turns, each for tens of rotations.</summary>
    ModeChanging,

    /// <summary>Sub-pulses that march through the pulse window.</summary>
    Drifting,
}
