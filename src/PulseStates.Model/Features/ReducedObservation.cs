namespace PulseStates;

/// <summary>All that remains of an observation after its one pass.</summary>
/// <param name="Plain">The band-averaged pulses as observed.</param>
/// <param name="Normalized">The same divided by the dynamic spectrum, if there is one.</param>
/// <param name="Spectrum">Null if normalization was not asked for.</param>
/// <param name="Frame">What turns a shift in bins into an arrival time.</param>
internal sealed record ReducedObservation(
    PulseObservation Observation,
    PulseWindows Windows,
    IPulseStack Plain,
    IPulseStack Normalized,
    DynamicSpectrum? Spectrum,
    RfiMask Mask,
    TimingFrame Frame);
