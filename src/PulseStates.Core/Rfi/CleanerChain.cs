using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>An observation's cleaners in order, for one worker.</summary>
/// <param name="firstFlag">The flag of the first step: later ones count up from it.</param>
internal sealed class CleanerChain(RfiStep[] steps, CleaningWindow window, byte firstFlag)
{
    private readonly IRfiCleaner[] _cleaners = Array.ConvertAll(
        steps, step => WideLanes.IsSupported ? Create<WideLanes>(step, window) : Create<PortableLanes>(step, window));

    /// <summary>Cleans a window that has been measured. Its statistics stay true of every cell that keeps a weight.</summary>
    public void Clean()
    {
        for (int i = 0; i < _cleaners.Length; i++)
        {
            window.Context.Token.ThrowIfCancellationRequested();
            _cleaners[i].Clean((byte)(firstFlag + i));
        }
    }

    private static IRfiCleaner Create<T>(RfiStep step, CleaningWindow window)
        where T : unmanaged, ILanes<T> => step switch
        {
            ChannelStep channels => new ChannelCleaner(channels, window),
            ScriptStep script => new ScriptCleaner(script, window),
            MeerGuardStep meerGuard => new MeerGuardCleaner<T>(meerGuard, window),
            ClfdStep clfd => new ClfdCleaner(clfd, window),
            MedianStep median => new MedianCleaner<T>(median, window),
            PazMowStep mow => new PazMowCleaner(mow, window),
            RfiCleanStep rfiClean => new RfiCleanCleaner(rfiClean, window),
            BroadbandStep broadband => new BroadbandCleaner(broadband, window),
            _ => throw new ArgumentException($"No cleaner is registered for {step.Name}.", nameof(step)),
        };
}
