namespace PulseStates.Core.Reduction;

/// <summary>What a pass keeps apart in each pulse, besides giving its band average.</summary>
/// <param name="SubbandCount">Runs of neighbouring channels, as even as they can be, in the file's order.</param>
/// <param name="StokesCount">1 for total intensity, or 4 for I, Q, U and V.</param>
internal sealed record Resolution(int SubbandCount, int StokesCount)
{
    public static Resolution BandAverage { get; } = new(1, 1);

    /// <summary>Profiles in a pulse.</summary>
    public int ProfileCount => SubbandCount * StokesCount;

    /// <summary>The first channel of a sub-band; for SubbandCount itself, the channel count.</summary>
    public int FirstChannel(int subband, int channelCount) => EvenParts.Start(subband, SubbandCount, channelCount);
}
