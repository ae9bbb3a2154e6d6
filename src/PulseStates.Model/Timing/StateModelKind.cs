namespace PulseStates;

/// <summary>The richest set of weights that paid on pulses that it was not trained on.</summary>
public enum StateModelKind
{
    /// <summary>Nothing beat template fitting, so the model gives the conventional arrival time.</summary>
    Conventional,

    /// <summary>A correction that is linear in the mean profile.</summary>
    Linear,

    /// <summary>
    /// A correction that also depends on each pulse's brightness, sub-pulses and likeness to a state.
    /// </summary>
    States,
}
