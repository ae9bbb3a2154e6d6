namespace PulseStates;

/// <summary>Where an arrival time's Error comes from.</summary>
public enum ToaErrorKind
{
    /// <summary>From the scatter of the observation's own rows, so it includes jitter.</summary>
    Measured,

    /// <summary>
    /// From radiometer noise alone: there were too few rows to measure it, and the true error may be much larger.
    /// </summary>
    Formal,

    /// <summary>
    /// There were too few rows to measure it, so the jitter is that which a model learned in training.
    /// </summary>
    Modelled,
}
