namespace PulseStates.Core.Rfi;

/// <summary>
/// One way to find interference. An instance serves one worker's window, so it may keep scratch space.
/// </summary>
internal interface IRfiCleaner
{
    /// <summary>
    /// Flags cells with <paramref name="flag"/>, or rewrites samples and measures the statistics again.
    /// </summary>
    void Clean(byte flag);
}
