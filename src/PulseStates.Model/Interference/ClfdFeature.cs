namespace PulseStates;

/// <summary>A feature of a profile that clfd compares, by clfd's name for it.</summary>
public enum ClfdFeature
{
    /// <summary>The standard deviation.</summary>
    Std,

    /// <summary>The highest sample less the lowest.</summary>
    Ptp,

    /// <summary>The amplitude of the lowest harmonic.</summary>
    LfAmp,

    /// <summary>The variance.</summary>
    Var,

    /// <summary>The skewness.</summary>
    Skew,

    /// <summary>The excess kurtosis.</summary>
    Kurtosis,

    /// <summary>The autocorrelation at a lag of one bin.</summary>
    Acf,
}
