using PulseStates.Core.Portraits;

namespace PulseStates.Core.Templates;

/// <summary>A portrait before smoothing. Every channel has data.</summary>
/// <param name="Profiles">Aligned, and on one scale.</param>
internal sealed record NoisyPortrait(Subbands Channels, MeanPortrait Profiles)
{
    public double[] Frequencies => Array.ConvertAll(Channels.Parts, channel => channel.Frequency);

    /// <summary>Those of some channels that have data.</summary>
    /// <param name="variances">[channel]: infinite where there are none.</param>
    /// <param name="profiles">Gives a channel's Stokes profiles.</param>
    public static NoisyPortrait Of(Subbands channels, double[] variances, Func<int, Harmonics[]> profiles)
    {
        int[] live = MeanPortrait.FiniteAmong(variances);
        return new NoisyPortrait(
            channels with { Parts = Array.ConvertAll(live, channel => channels[channel]) },
            new MeanPortrait([.. live.Select(profiles)], Array.ConvertAll(live, channel => variances[channel])));
    }

    public NoisyPortrait Delayed(Delay delay) => Of(Channels, Profiles.Variances, channel =>
    {
        double bins = delay.At(Channels.Sweep(channel));
        return Array.ConvertAll(Profiles.Profiles[channel], profile => profile.Delayed(bins));
    });

    /// <summary>Each profile has a mean of 0.</summary>
    public Portrait ToPortrait()
    {
        static double[][] ToProfiles(Harmonics[] channel) => Array.ConvertAll(channel, profile => profile.ToProfile());
        return new Portrait(Frequencies, Array.ConvertAll(Profiles.Profiles, ToProfiles));
    }
}
