using System.Numerics;
using MathNet.Numerics.Distributions;

namespace PulseStates.Core.Numerics;

/// <summary>
/// The variance of the sum of a series whose terms may be correlated, from its slowest cosine waves. Using ν waves is like
/// using ν + 1 blocks, but a periodic signal, such as drifting sub-pulses, does not leak into them as it does into blocks.
/// </summary>
internal sealed class LongRunVariance
{
    private const int LeastWaves = 5, BandWaves = 8;

    /// <summary>Chances of a false alarm. An error that is too small is the worse mistake, so a dip needs stronger proof than a rise.</summary>
    private const double RiseChance = 0.005, DipChance = 1e-4, LineChance = 1e-3;

    /// <summary>[k]: the power in waves 1 to k.</summary>
    private readonly double[] _power;

    public LongRunVariance(double[] series)
    {
        int count = series.Length;
        Complex[] mirrored = Fourier.Forward([.. series, .. Enumerable.Reverse(series)]);
        _power = new double[count];
        for (int k = 1; k < count; k++)
        {
            _power[k] = _power[k - 1] + (mirrored[k].Real * mirrored[k].Real + mirrored[k].Imaginary * mirrored[k].Imaginary) / 2;
        }
    }

    /// <summary>The most waves over which the spectrum is flat. If that is not all of them, half as many, since the test is slow to see a slope.</summary>
    public int FlatWaves()
    {
        int all = _power.Length - 1, waves = all;
        while (waves / 2 >= LeastWaves && !IsFlat(waves))
        {
            waves /= 2;
        }

        return waves < all && waves / 2 >= LeastWaves ? waves / 2 : waves;
    }

    /// <summary>The power in each of the slowest waves.</summary>
    public double[] Powers(int waves) => [.. Enumerable.Range(1, waves).Select(k => _power[k] - _power[k - 1])];

    public double Over(int waves) => _power[waves] / waves;

    /// <summary>Raised as Student's t asks, so that a miss over the root of this has unit variance however few the waves.</summary>
    public double Cautious(int waves) => _power[waves] / Math.Max(1, waves - 2);

    private bool IsFlat(int waves)
    {
        if (!(_power[waves] > 0))
        {
            return true;
        }

        for (int slow = waves / 2; slow >= LeastWaves; slow /= 2)
        {
            double chance = Beta.CDF(slow / 2.0, (waves - slow) / 2.0, Math.Min(1, _power[slow] / _power[waves]));
            if (chance > 1 - RiseChance || (chance < DipChance && slow >= 2 * LeastWaves))
            {
                return false;
            }
        }

        // A line shows as one narrow band with too much of the power.
        double strongest = 0;
        for (int end = BandWaves; end <= waves; end += BandWaves / 2)
        {
            strongest = Math.Max(strongest, _power[end] - _power[end - BandWaves]);
        }

        return waves < 4 * BandWaves
            || Beta.CDF(BandWaves / 2.0, (waves - BandWaves) / 2.0, Math.Min(1, strongest / _power[waves])) < 1 - LineChance * BandWaves / (2.0 * waves);
    }
}
