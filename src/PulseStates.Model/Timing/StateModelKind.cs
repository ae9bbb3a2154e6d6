namespace PulseStates;

/// <summary>The richest set of weights that paid on pulses that it was not trained on.</summary>
public enum StateModelKind
{
    /// <summary>Nothing beat template fitting, so the model gives the conventional arrival time.</summary>
    Conventional,

    /// <summary>A correction that is linear in the mean profile.</summary>
    Linear,

    /// <summary>Each pulse is weighted by its state and its shape.</summary>
    States,
}
