namespace PulseStates;

/// <summary>
/// A mean pulse in each part of the band, dedispersed, with its baselines removed. All parts share one bin 0.
/// </summary>
/// <param name="Frequencies">[channel] in MHz, in any order. A channel with no data is left out.</param>
/// <param name="Profiles">[channel][Stokes][bin]: I alone, or I, Q, U and V.</param>
internal sealed record Portrait(double[] Frequencies, double[][][] Profiles)
{
    public int ChannelCount => Frequencies.Length;

    public int StokesCount => Profiles[0].Length;

    public int BinCount => Profiles[0][0].Length;
}
