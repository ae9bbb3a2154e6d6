namespace PulseStates;

/// <summary>One cleaner with its settings.</summary>
/// <param name="Name">What the mask calls it.</param>
internal abstract record RfiStep(string Name);
