namespace PulseStates.Core.Reduction;

/// <summary>What a pass makes of streamed rows. Aligned rows are whole rotations in any case.</summary>
internal enum Rotations
{
    /// <summary>
    /// As Whole; but Blended, with a warning, where the rows are too few to hold many whole rotations.
    /// </summary>
    WholeIfPossible,

    /// <summary>Each pulse is one rotation. One that lacks a row, at an end or a gap, has no weight.</summary>
    Whole,

    /// <summary>
    /// Each cell is turned within its own row, which uses every sample and is right for a mean profile.
    /// </summary>
    Blended,
}
