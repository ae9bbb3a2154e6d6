using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Description;

/// <summary>The noise in a smoothed sample, measured off pulse, because real noise is seldom white.</summary>
internal static class NoiseMeter
{
    private const int MostSamples = 12, LeastValues = 200;

    /// <summary>[scale]: the variance of an on-pulse sample, in the pulses' own units.</summary>
    /// <param name="weights">[row]; a row of weight 0 is left out.</param>
    /// <param name="binVariance">The mean off-pulse variance of a bin.</param>
    public static double[] Measure(IEnumerable<double> sigmas, PhaseWindow offPulse, ReadOnlySpan<float> pulses, ReadOnlySpan<float> weights, double binVariance)
    {
        var variances = new List<double>();
        int rows = weights.Length - weights.Count(0f);
        foreach (double sigma in sigmas)
        {
            float[] taps = Probe.Smoother(sigma, 0).Taps;
            int step = Math.Max((int)(3 * sigma), offPulse.Length / MostSamples);
            int[] starts = [.. Enumerable.Range(0, MostSamples).Where(i => i * step + taps.Length <= offPulse.Length)
                .Select(i => (offPulse.Start + i * step) % offPulse.BinCount)];

            // The error of a row's baseline is taken out of an off-pulse sample, and added to an on-pulse one.
            double baseline = binVariance / offPulse.Length, sum = 0;
            foreach (int start in starts)
            {
                sum += Variance(taps, start, pulses, weights, offPulse.BinCount);
            }

            variances.Add(starts.Length * (rows - 1) >= LeastValues
                ? sum / starts.Length * rows / (rows - 1) + 2 * baseline
                : binVariance * BankLayout.WhiteGain(sigma) + baseline);
        }

        return [.. variances];
    }

    private static double Variance(ReadOnlySpan<float> taps, int start, ReadOnlySpan<float> pulses, ReadOnlySpan<float> weights, int bins)
    {
        int head = Math.Min(taps.Length, bins - start);
        double total = 0, sum = 0, squares = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            double value = Rows.Dot(taps[..head], pulses[(row * bins + start)..]) + (head < taps.Length ? Rows.Dot(taps[head..], pulses[(row * bins)..]) : 0);
            (total, sum, squares) = (total + weights[row], sum + weights[row] * value, squares + weights[row] * value * value);
        }

        return total > 0 ? Math.Max(0, squares - sum * sum / total) / total : 0;
    }
}
