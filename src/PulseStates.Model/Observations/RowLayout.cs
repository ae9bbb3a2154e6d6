namespace PulseStates;

/// <summary>What the channels of a single-pulse row hold, in a file that is not dedispersed.</summary>
public enum RowLayout
{
    /// <summary>Decided from the file's history and its first pulses.</summary>
    Auto,

    /// <summary>
    /// Every channel was cut at the same instant, as by dspsr without -K: a row's low channels hold earlier
    /// rotations.
    /// </summary>
    Streamed,

    /// <summary>A row holds the same rotation in every channel.</summary>
    Aligned,
}
