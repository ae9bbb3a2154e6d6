namespace PulseStates;

/// <summary>What a perfect measurement of a simulated observation would give.</summary>
/// <param name="Offset">How much later than the template the pulses come at the centre frequency, in µs.</param>
/// <param name="DispersionMeasure">The true dispersion measure in pc/cm³, which may differ from the stated one.</param>
public sealed record SimulatedTruth(double Offset, double DispersionMeasure);
