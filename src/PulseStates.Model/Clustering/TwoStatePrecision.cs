namespace PulseStates;

/// <summary>
/// The paper's appendix: the errors of a pulsar with a high and a low state, from radiometer noise alone.
/// </summary>
public sealed record TwoStatePrecision
{
    internal TwoStatePrecision()
    {
    }

    /// <summary>The number of pulses in the high state.</summary>
    public int HighCount { get; internal init; }

    /// <summary>The number of pulses in the low state.</summary>
    public int LowCount { get; internal init; }

    /// <summary>The peak of the high state's mean pulse.</summary>
    public double HighIntensity { get; internal init; }

    /// <summary>The peak of the low state's mean pulse.</summary>
    public double LowIntensity { get; internal init; }

    /// <summary>The mean of the two peaks, weighted by their counts.</summary>
    public double CombinedIntensity => (HighCount * HighIntensity + LowCount * LowIntensity) / TotalCount;

    /// <summary>
    /// The high state's count times intensity over the low state's. The approximations need it far below 1.
    /// </summary>
    public double FluenceRatio => HighCount * HighIntensity / (LowCount * LowIntensity);

    /// <summary>The off-pulse rms of a single pulse.</summary>
    public double Noise { get; internal init; }

    /// <summary>The length of a bin in µs: an effective width times this is W_eff in µs.</summary>
    public double MicrosecondsPerBin { get; internal init; }

    /// <summary>The high state's effective width, in bins.</summary>
    public double HighEffectiveWidth { get; internal init; }

    /// <summary>The low state's effective width, in bins.</summary>
    public double LowEffectiveWidth { get; internal init; }

    /// <summary>The exact effective width of the mean of all pulses, in bins.</summary>
    public double CombinedEffectiveWidth { get; internal init; }

    /// <summary>The appendix's approximation to it for a rare high state: the low state's width, in bins.</summary>
    public double ApproximateEffectiveWidth => LowEffectiveWidth;

    /// <summary>The error from the high state's pulses alone, in µs.</summary>
    public double HighError { get; internal init; }

    /// <summary>The error from the low state's pulses alone, in µs.</summary>
    public double LowError { get; internal init; }

    /// <summary>The exact error from the mean of all pulses, as in conventional timing, in µs.</summary>
    public double CombinedError { get; internal init; }

    /// <summary>The appendix's approximation to it for a rare high state, in µs.</summary>
    public double ApproximateError => LowError * Math.Sqrt(LowCount / TotalCount);

    /// <summary>
    /// The error in µs when the states are timed apart and averaged with the paper's weights of 1/σ².
    /// </summary>
    public double WeightedError => HighError * LowError / double.Hypot(HighError, LowError);

    private double TotalCount => (double)HighCount + LowCount;
}
