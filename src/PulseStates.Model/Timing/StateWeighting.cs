namespace PulseStates;

/// <summary>How a model's states are combined into one arrival time.</summary>
public enum StateWeighting
{
    /// <summary>The weights that gave the least true scatter on the training pulses.</summary>
    Calibrated,

    /// <summary>The paper's 1/σ² weights, for comparison: they can raise the true scatter.</summary>
    Paper,
}
