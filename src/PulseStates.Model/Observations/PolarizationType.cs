namespace PulseStates;

/// <summary>What a file's polarization products are, for formats that do not say.</summary>
public enum PolarizationType
{
    /// <summary>
    /// Coherence products: each feed's power, and the real and imaginary parts of their cross product.
    /// </summary>
    AABBCRCI,

    /// <summary>Stokes parameters.</summary>
    IQUV,

    /// <summary>Each feed's power alone.</summary>
    AABB,
}
