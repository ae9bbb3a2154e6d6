using PulseStates.Core.Numerics;

namespace PulseStates.Core.Portraits;

/// <summary>Gives a portrait's profile in any sub-band, whatever channels the portrait has.</summary>
internal sealed class PortraitSampler
{
    private readonly Portrait _portrait;

    /// <summary>The portrait's channels from the lowest up, and their frequencies in MHz.</summary>
    private readonly int[] _order;
    private readonly double[] _frequencies;

    /// <summary>The usual step between channels in MHz; 0 for one channel.</summary>
    private readonly double _spacing;

    public PortraitSampler(Portrait portrait)
    {
        _portrait = portrait;
        _order = [.. Enumerable.Range(0, portrait.ChannelCount).OrderBy(channel => portrait.Frequencies[channel])];
        _frequencies = Array.ConvertAll(_order, channel => portrait.Frequencies[channel]);
        double[] steps = [.. _frequencies.Skip(1).Zip(_frequencies, (upper, lower) => upper - lower).Order()];
        _spacing = steps.Length > 0 ? steps[(steps.Length - 1) / 2] : 0;
    }

    /// <summary>The lower edge of the band that it describes, in MHz.</summary>
    public double Low => _frequencies[0] - _spacing / 2;

    public double High => _frequencies[^1] + _spacing / 2;

    /// <summary>[Stokes][bin]: the mean of all channels.</summary>
    public double[][] BandAverage() => Mix([.. Enumerable.Repeat(1.0 / _order.Length, _order.Length)]);

    /// <summary>
    /// [Stokes][bin]: the mean over the sub-band of the portrait, interpolated linearly between its channels.
    /// </summary>
    public double[][] In(Subband subband)
    {
        if (!(_spacing > 0) || subband.Frequency == 0)
        {
            return BandAverage();
        }

        // The points are centred on the weighted frequency, so that dead channels bias the shape only in second order.
        double width = 2 * Math.Min(subband.High - subband.Frequency, subband.Frequency - subband.Low);
        int points = (int)Math.Clamp(Math.Round(width / _spacing), 1, _order.Length);
        double[] shares = new double[_order.Length];
        for (int point = 0; point < points; point++)
        {
            double frequency = subband.Frequency + width * ((point + 0.5) / points - 0.5);
            Interpolate(frequency, 1.0 / points, shares);
        }

        return Mix(shares);
    }

    /// <summary>The outermost channels' trend goes on to the edges of the band, and no further.</summary>
    private void Interpolate(double frequency, double share, double[] shares)
    {
        frequency = Math.Clamp(frequency, Low, High);
        int found = Array.BinarySearch(_frequencies, frequency);
        int upper = Math.Clamp(found >= 0 ? found : ~found, 1, _frequencies.Length - 1);
        double step = _frequencies[upper] - _frequencies[upper - 1];
        double position = step > 0 ? Math.Clamp((frequency - _frequencies[upper - 1]) / step, -0.5, 1.5) : 0.5;
        shares[upper - 1] += share * (1 - position);
        shares[upper] += share * position;
    }

    /// <summary>The result may be the portrait's own arrays.</summary>
    /// <param name="shares">[channel, from the lowest up]; they add up to 1.</param>
    private double[][] Mix(double[] shares)
    {
        if (shares.Count(share => share != 0) == 1)
        {
            return _portrait.Profiles[_order[Array.FindIndex(shares, share => share != 0)]];
        }

        var mixed = new double[_portrait.StokesCount][];
        for (int stokes = 0; stokes < mixed.Length; stokes++)
        {
            mixed[stokes] = new double[_portrait.BinCount];
            for (int rank = 0; rank < shares.Length; rank++)
            {
                if (shares[rank] != 0)
                {
                    DoubleRows.Add(mixed[stokes], _portrait.Profiles[_order[rank]][stokes], shares[rank]);
                }
            }
        }

        return mixed;
    }
}
