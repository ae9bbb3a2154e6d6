namespace PulseStates.Core.Rfi;

/// <summary>An observation's cleaners in order, for one worker.</summary>
/// <param name="firstFlag">The flag of the first step: later ones count up from it.</param>
internal sealed class CleanerChain(RfiStep[] steps, byte firstFlag = CellFlag.FirstCleaner)
{
    private readonly IRfiCleaner[] _cleaners = Array.ConvertAll(steps, Create);

    /// <summary>Measures a freshly loaded window and cleans it. Its statistics are then true of every cell that keeps a weight.</summary>
    public void Clean(CleaningWindow window)
    {
        window.Statistics.Measure();
        for (int i = 0; i < _cleaners.Length; i++)
        {
            _cleaners[i].Clean(window, (byte)(firstFlag + i));
        }
    }

    private static IRfiCleaner Create(RfiStep step) => throw new ArgumentException($"No cleaner is registered for {step.Name}.", nameof(step));
}
