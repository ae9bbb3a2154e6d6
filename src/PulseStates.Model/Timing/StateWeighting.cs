namespace PulseStates;

/// <summary>How a model combines pulses into one arrival time.</summary>
public enum StateWeighting
{
    /// <summary>
    /// The weights on each pulse's shape that gave the least held-out scatter. They use no state's label.
    /// </summary>
    Calibrated,

    /// <summary>The paper's 1/σ² weights, for comparison: they can raise the true scatter.</summary>
    Paper,
}
