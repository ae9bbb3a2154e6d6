namespace PulseStates;

/// <summary>The pictures that can be drawn.</summary>
public enum PlotKind
{
    /// <summary>Single pulses and the whole observation by phase, under the mean profile.</summary>
    PulseStack,

    /// <summary>Mean profiles, with their templates where they have one.</summary>
    Profile,

    /// <summary>Brightness by time and frequency.</summary>
    DynamicSpectrum,

    /// <summary>The flagged cells, colored by cleaner.</summary>
    RfiMask,

    /// <summary>The template with its main, component and off-pulse windows.</summary>
    Windows,

    /// <summary>One pulse with its Gaussian fit.</summary>
    PulseFit,

    /// <summary>Energy, width and amplitude in three dimensions, colored by cluster.</summary>
    Features3D,

    /// <summary>Each feature against each other, colored by cluster.</summary>
    Pairs,

    /// <summary>The distribution of position in each interval of amplitude.</summary>
    Ridge,

    /// <summary>Sample pulses, profile and template of each cluster.</summary>
    ClusterProfiles,

    /// <summary>Offset, formal error and count by cluster.</summary>
    ClusterOffsets,

    /// <summary>The formal error against the number of clusters.</summary>
    ErrorCurve,

    /// <summary>
    /// Offsets against date, conventional and state-weighted, above any dispersion measures.
    /// </summary>
    Residuals,

    /// <summary>The formal errors of a high and a low state, alone and together.</summary>
    TwoStates,

    /// <summary>A template's profile, with its polarization and its portrait across the band.</summary>
    Template,

    /// <summary>Total, linear and circular power under the position angle.</summary>
    Polarization,

    /// <summary>The pieces of a model's test, timed with it and conventionally.</summary>
    ModelTest,

    /// <summary>Fitted dispersion measures against date.</summary>
    DispersionMeasures,
}
