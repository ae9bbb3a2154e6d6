namespace PulseStates.Core.Rfi;

/// <summary>An observation's cleaners in order, for one worker.</summary>
/// <param name="firstFlag">The flag of the first step: later ones count up from it.</param>
internal sealed class CleanerChain(RfiStep[] steps, CleaningWindow window, byte firstFlag)
{
    private readonly IRfiCleaner[] _cleaners = Array.ConvertAll(steps, step => Create(step, window));

    /// <summary>Cleans a window that has been measured. Its statistics stay true of the cells that stay live.</summary>
    public void Clean()
    {
        bool areWingsKnown = false;
        for (int i = 0; i < _cleaners.Length; i++)
        {
            window.Context.Token.ThrowIfCancellationRequested();

            // The user's own flags come first, and keep their cells out of the wings.
            if (!areWingsKnown && steps[i] is not (ChannelStep or ScriptStep))
            {
                window.Wings.Measure();
                areWingsKnown = true;
            }

            _cleaners[i].Clean((byte)(firstFlag + i));
        }
    }

    private static IRfiCleaner Create(RfiStep step, CleaningWindow window) => step switch
    {
        ChannelStep channels => new ChannelCleaner(channels, window),
        ScriptStep script => new ScriptCleaner(script, window),
        MeerGuardStep meerGuard => new MeerGuardCleaner(meerGuard, window),
        ClfdStep clfd => new ClfdCleaner(clfd, window),
        MedianStep median => new MedianCleaner(median, window),
        PazMowStep mow => new PazMowCleaner(mow, window),
        RfiCleanStep rfiClean => new RfiCleanCleaner(rfiClean, window),
        BroadbandStep broadband => new BroadbandCleaner(broadband, window),
        _ => throw new ArgumentException($"No cleaner is registered for {step.Name}.", nameof(step)),
    };
}
