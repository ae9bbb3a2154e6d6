using System.Numerics;
using MathNet.Numerics.Distributions;

namespace PulseStates.Core.Numerics;

/// <summary>
/// The variance of the sum of a series whose terms may be correlated, from its slowest cosine waves. Using ν waves is
/// like using ν + 1 blocks, but a periodic signal, such as drifting sub-pulses, does not leak into them as it does into
/// blocks.
/// </summary>
internal sealed class LongRunVariance
{
    private const int LeastWaves = 5;

    /// <summary>Waves in a band that is searched for a line.</summary>
    private const int BandWaves = 8;

    // Chances of a false alarm. Too small an error is the worse mistake, so a dip needs stronger proof than a rise.
    private const double RiseChance = 0.005;
    private const double DipChance = 1e-4;
    private const double LineChance = 1e-3;

    /// <summary>[k]: the power in waves 1 to k.</summary>
    private readonly double[] _cumulative;

    /// <param name="powers">[wave], slowest first.</param>
    public LongRunVariance(double[] powers)
    {
        _cumulative = new double[powers.Length + 1];
        for (int wave = 0; wave < powers.Length; wave++)
        {
            _cumulative[wave + 1] = _cumulative[wave] + powers[wave];
        }
    }

    /// <summary>
    /// [wave]: the power in cos(πk(t + ½)/n), k = 1 to n − 1. For independent terms each has the sum's variance as its
    /// mean.
    /// </summary>
    public static double[] WavePowers(double[] series)
    {
        Complex[] mirrored = Fourier.Forward([.. series, .. Enumerable.Reverse(series)]);
        static double Power(Complex wave) => (wave.Real * wave.Real + wave.Imaginary * wave.Imaginary) / 2;
        return Array.ConvertAll(mirrored[1..series.Length], Power);
    }

    /// <summary>Of the series' sum, from as many waves as are flat; 0 for fewer than two terms.</summary>
    public static double Of(double[] series)
    {
        if (series.Length < 2)
        {
            return 0;
        }

        var variance = new LongRunVariance(WavePowers(series));
        return variance.Over(variance.FlatWaves());
    }

    /// <summary>
    /// The most waves over which the spectrum is flat; if not all, half as many, since the test is slow to see a slope.
    /// </summary>
    public int FlatWaves()
    {
        int all = _cumulative.Length - 1;
        int waves = all;
        while (waves / 2 >= LeastWaves && !IsFlat(waves))
        {
            waves /= 2;
        }

        return waves < all && waves / 2 >= LeastWaves ? waves / 2 : waves;
    }

    public double Over(int waves) => _cumulative[waves] / waves;

    /// <summary>
    /// Raised as Student's t asks, so that a miss over the root of this has unit variance however few the waves.
    /// </summary>
    public double Cautious(int waves) => _cumulative[waves] / Math.Max(1, waves - 2);

    private bool IsFlat(int waves) => !(_cumulative[waves] > 0) || !(HasSlope(waves) || HasLine(waves));

    /// <summary>The chance that so many of some flat waves hold less than this power.</summary>
    private double ChanceOfLess(double power, int some, int waves) =>
        Beta.CDF(some / 2.0, (waves - some) / 2.0, Math.Min(1, power / _cumulative[waves]));

    private bool HasSlope(int waves)
    {
        for (int slow = waves / 2; slow >= LeastWaves; slow /= 2)
        {
            double chance = ChanceOfLess(_cumulative[slow], slow, waves);
            bool rises = chance > 1 - RiseChance;
            bool dips = chance < DipChance && slow >= 2 * LeastWaves;
            if (rises || dips)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A line shows as one narrow band with too much of the power.</summary>
    private bool HasLine(int waves)
    {
        if (waves < 4 * BandWaves)
        {
            return false;
        }

        double strongest = 0;
        for (int end = BandWaves; end <= waves; end += BandWaves / 2)
        {
            strongest = Math.Max(strongest, _cumulative[end] - _cumulative[end - BandWaves]);
        }

        double bandsSearched = 2.0 * waves / BandWaves;
        return ChanceOfLess(strongest, BandWaves, waves) >= 1 - LineChance / bandsSearched;
    }
}
