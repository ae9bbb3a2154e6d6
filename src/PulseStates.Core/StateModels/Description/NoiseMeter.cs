using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Description;

/// <summary>The noise in a smoothed sample, measured off pulse, because real noise is seldom white.</summary>
internal static class NoiseMeter
{
    /// <summary>Places in the off-pulse window that are sampled.</summary>
    private const int MostPlaces = 12;

    /// <summary>With fewer values than this, the noise is taken to be white.</summary>
    private const int LeastValues = 200;

    /// <summary>[scale]: the variance of an on-pulse sample, in the pulses' own units.</summary>
    public static double[] Measure(IEnumerable<double> sigmas, PhaseWindow offPulse, PulseRows pulses)
    {
        float[] shares = pulses.Shares();
        double binVariance = pulses.BinVariance();
        return [.. sigmas.Select(sigma => AtScale(sigma, offPulse, pulses, shares, binVariance))];
    }

    /// <summary>The rms of some noise over that of other noise, averaged in variance over the scales.</summary>
    public static double Ratio(double[] variances, IEnumerable<double> others) =>
        Math.Sqrt(variances.Zip(others, (own, other) => own / other).Average());

    private static double AtScale(
        double sigma, PhaseWindow offPulse, PulseRows pulses, float[] shares, double binVariance)
    {
        float[] taps = Smoother.Of(sigma, 0).Taps;
        int spacing = Math.Max((int)(3 * sigma), offPulse.Length / MostPlaces);
        int places = Enumerable.Range(0, MostPlaces).Count(place => place * spacing + taps.Length <= offPulse.Length);
        int rows = shares.Count(share => share != 0);

        // The error of a row's baseline is taken out of an off-pulse sample, and added to an on-pulse one.
        double baselineVariance = binVariance / offPulse.Length;
        if (places * (rows - 1) < LeastValues)
        {
            return binVariance * GaussianSmoothing.WhiteGain(sigma) + baselineVariance;
        }

        double variance = Enumerable.Range(0, places)
            .Average(place => Variance(taps, (offPulse.Start + place * spacing) % pulses.BinCount, pulses, shares));
        return variance * rows / (rows - 1) + 2 * baselineVariance;
    }

    /// <summary>From row to row, of the sample whose taps begin at a bin.</summary>
    private static double Variance(ReadOnlySpan<float> taps, int start, PulseRows pulses, float[] shares)
    {
        int beforeWrap = Math.Min(taps.Length, pulses.BinCount - start);
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (int row = 0; row < shares.Length; row++)
        {
            ReadOnlySpan<float> pulse = pulses.Pulse(row);
            double value = Rows.Dot(taps[..beforeWrap], pulse[start..]);
            value += beforeWrap < taps.Length ? Rows.Dot(taps[beforeWrap..], pulse) : 0;
            total += shares[row];
            sum += shares[row] * value;
            squares += shares[row] * value * value;
        }

        return Math.Max(0, squares - sum * sum / total) / total;
    }
}
