namespace PulseStates.Core.Rfi;

/// <summary>Channels that the user names, from 0 in the file's order.</summary>
internal sealed record ChannelStep(string Name, int[] Channels) : RfiStep(Name);

internal sealed class ChannelCleaner(ChannelStep step, CleaningWindow window) : IRfiCleaner
{
    public void Clean(byte flag)
    {
        foreach (int channel in step.Channels)
        {
            window.FlagChannel(channel, flag);
        }
    }
}
