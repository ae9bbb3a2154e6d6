namespace PulseStates;

/// <summary>What remains of pulses that a model has timed. Only the library looks inside.</summary>
internal interface IStateSums;
