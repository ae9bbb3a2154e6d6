using System.Numerics;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Timing.Errors;

/// <summary>
/// Sends reweighted blocks through the whole template fit (Rubin's Bayesian bootstrap). The blocks' pulls describe the
/// fit near its answer only. This shows the rest: a few giant pulses that bend it, another component that it could hop
/// to, and a burst of interference that holds it.
/// </summary>
internal sealed class BlockBootstrap
{
    private const int Draws = 256;

    /// <summary>
    /// Draws scatter more than their linear parts by up to this factor in variance when the fit is sound.
    /// </summary>
    private const double SoundExcess = 1.3;

    /// <summary>A lag this many standard deviations below the peak is never drawn.</summary>
    private const double OutOfReach = 6;

    /// <summary>[block][lag]: its correlation with the fitted template, at the lags that are in reach.</summary>
    private readonly float[][] _correlations;

    /// <summary>[lag] in bins from the fitted shift, ascending.</summary>
    private readonly int[] _lags;

    /// <summary>[block]: what it adds to the shift, to first order.</summary>
    private readonly double[] _pulls;

    /// <param name="shift">That of the template's fit to all the blocks, in bins.</param>
    public BlockBootstrap(BlockProfiles blocks, double[] template, double shift)
    {
        int bins = template.Length;
        Complex[] fitted = Fourier.Forward(Fourier.Delay(template, shift));
        double[][] correlations = Array.ConvertAll(blocks.Sums, sum => Correlation(sum, fitted));
        double curvature = correlations.Sum(block => block[1] - 2 * block[0] + block[^1]);
        _pulls = Array.ConvertAll(correlations, block => (block[^1] - block[1]) / 2 / curvature);

        // A peak between lags is placed by its two neighbors, so they are kept too.
        bool[] inReach = [.. Enumerable.Range(0, bins).Select(lag => IsInReach(correlations, lag))];
        bool IsKept(int lag) => Enumerable.Range(lag - 1, 3).Any(near => inReach[Circular.Index(near, bins)]);
        _lags = [.. Enumerable.Range(-bins / 2, bins).Where(IsKept)];
        _correlations = Array.ConvertAll(correlations, block => Kept(block, -curvature));
    }

    /// <summary>In bins: the scatter of the draws beyond what their linear parts explain.</summary>
    public double ExcessError()
    {
        var random = new SeededRandom(0);
        double[] weights = new double[_pulls.Length];
        double refitted = 0;
        double linear = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            for (int block = 0; block < weights.Length; block++)
            {
                weights[block] = -Math.Log(1 - random.NextDouble());
            }

            refitted += Math.Pow(Refit(weights), 2);
            linear += Math.Pow(DoubleRows.Dot(weights, _pulls), 2);
        }

        double excess = (refitted - SoundExcess * linear) / Draws;
        return excess > 0 ? Math.Sqrt(excess) : 0;
    }

    /// <summary>In bins: the farthest that the fit moves when one block is left out.</summary>
    public double LargestMove()
    {
        double largest = 0;
        double[] weights = new double[_pulls.Length];
        for (int block = 0; block < weights.Length; block++)
        {
            Array.Fill(weights, 1);
            weights[block] = 0;
            largest = Math.Max(largest, Math.Abs(Refit(weights)));
        }

        return largest;
    }

    /// <summary>[lag], without the mean.</summary>
    private static double[] Correlation(double[] profile, Complex[] template)
    {
        Complex[] cross = Fourier.Forward(profile);
        cross[0] = 0;
        for (int k = 1; k < cross.Length; k++)
        {
            cross[k] *= Complex.Conjugate(template[k]);
        }

        return Fourier.Inverse(cross, profile.Length);
    }

    private static bool IsInReach(double[][] correlations, int lag)
    {
        double deficit = 0;
        double squares = 0;
        foreach (double[] block in correlations)
        {
            double part = block[0] - block[lag];
            deficit += part;
            squares += part * part;
        }

        double variance = Math.Max(0, squares - deficit * deficit / correlations.Length);
        return deficit <= OutOfReach * Math.Sqrt(variance);
    }

    /// <summary>Counted from the peak and in a unit of the data's own, so that single precision is enough.</summary>
    private float[] Kept(double[] correlation, double unit)
    {
        double FromPeak(int lag) => correlation[Circular.Index(lag, correlation.Length)] - correlation[0];
        return Array.ConvertAll(_lags, lag => (float)(FromPeak(lag) / unit));
    }

    /// <summary>The peak of the weighted sum of the correlations, in bins from the fitted shift.</summary>
    private double Refit(double[] weights)
    {
        float[] sum = new float[_lags.Length];
        for (int block = 0; block < weights.Length; block++)
        {
            Rows.Add(sum, _correlations[block], (float)weights[block]);
        }

        int peak = Extremes.IndexOfMax(sum);
        if (peak == 0 || peak == sum.Length - 1 || _lags[peak + 1] - _lags[peak - 1] != 2)
        {
            return _lags[peak];
        }

        double curvature = sum[peak - 1] - 2.0 * sum[peak] + sum[peak + 1];
        double vertex = curvature < 0 ? (sum[peak - 1] - sum[peak + 1]) / (2 * curvature) : 0;
        return _lags[peak] + vertex;
    }
}
