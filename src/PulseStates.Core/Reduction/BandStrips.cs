namespace PulseStates.Core.Reduction;

/// <summary>
/// The runs of channels that a pass sums. The band is cut at the edges both of the sub-bands that the caller wants
/// and of the dynamic spectrum's, so that each of those is a sum of whole strips.
/// </summary>
internal sealed class BandStrips
{
    /// <summary>[strip + 1]: each strip's first channel, and then the channel count.</summary>
    private readonly int[] _edges;

    /// <param name="gainCount">Sub-bands of the dynamic spectrum; 1 without normalization.</param>
    public BandStrips(int channelCount, Resolution resolution, int gainCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(resolution.SubbandCount, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(resolution.SubbandCount, channelCount);
        Resolution = resolution;
        GainCount = gainCount;
        List<int> edges = [], subbands = [], gains = [];
        for (int channel = 0; channel < channelCount; channel++)
        {
            int subband = EvenParts.Holding(channel, resolution.SubbandCount, channelCount);
            int gain = EvenParts.Holding(channel, gainCount, channelCount);
            if (channel == 0 || subband != subbands[^1] || gain != gains[^1])
            {
                edges.Add(channel);
                subbands.Add(subband);
                gains.Add(gain);
            }
        }

        edges.Add(channelCount);
        _edges = edges.ToArray();
        SubbandOf = subbands.ToArray();
        GainOf = gains.ToArray();
    }

    public Resolution Resolution { get; }

    public int GainCount { get; }

    public int Count => SubbandOf.Length;

    public int StokesCount => Resolution.StokesCount;

    public int ChannelCount => _edges[^1];

    /// <summary>[strip]: the caller's sub-band that it lies in.</summary>
    public int[] SubbandOf { get; }

    /// <summary>[strip]: the dynamic spectrum's sub-band that it lies in.</summary>
    public int[] GainOf { get; }

    public static BandStrips WholeBand(int channelCount) => new(channelCount, Resolution.BandAverage, 1);

    /// <summary>For Count itself, the channel count.</summary>
    public int FirstChannel(int strip) => _edges[strip];
}
