using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Clustering.TwoStates;

/// <param name="Profile">[bin]: the state's mean pulse, free of noise and with no baseline.</param>
internal sealed record EmissionState(double[] Profile, int Count)
{
    /// <summary>The peak. A Gaussian's is known even where it falls between two bins.</summary>
    public double Intensity { get; private init; } = Profile.Max();

    /// <param name="width">The full width at half maximum, in bins.</param>
    /// <param name="offset">Bins after the middle of the turn.</param>
    public static EmissionState Gaussian(double intensity, double width, double offset, int count, int binCount)
    {
        ClusteringOptions.Require(
            width >= 2 && width <= binCount / 3.0,
            Invariant($"A width must lie between 2 bins and a third of BinCount ({binCount}), but one is {width}."));

        double Height(int bin)
        {
            double halfWidths = 2 * Math.IEEERemainder(bin - binCount / 2 - offset, binCount) / width;
            return intensity * double.Exp2(-halfWidths * halfWidths);
        }

        return new EmissionState([.. Enumerable.Range(0, binCount).Select(Height)], count) { Intensity = intensity };
    }
}

/// <summary>
/// The paper's appendix: effective widths and radiometer-noise errors of two states, apart and together.
/// </summary>
internal static class TwoStateTheory
{
    /// <param name="noise">The off-pulse rms of one pulse.</param>
    /// <param name="period">In seconds.</param>
    public static TwoStatePrecision Evaluate(EmissionState high, EmissionState low, double noise, double period)
    {
        Check(high, low, noise, period);
        int bins = high.Profile.Length;
        double microsecondsPerBin = 1e6 * period / bins;
        double totalCount = (double)high.Count + low.Count;
        double Mixed(double bright, double faint) => (high.Count * bright + low.Count * faint) / totalCount;
        double[] combined = [.. high.Profile.Zip(low.Profile, Mixed)];

        // For a profile P of N bins and peak I, with U = P/I and time in bins: W = √(N / ΣU′²).
        double EffectiveWidth(double[] profile, double peak) => Math.Sqrt(bins) * peak / SlopeNorm(profile);

        // For n pulses of noise σ₀: σ = W σ₀ / (I √(n N)) = σ₀ / √(n ΣP′²).
        double Error(double[] profile, double count) =>
            microsecondsPerBin * noise / (Math.Sqrt(count) * SlopeNorm(profile));

        return new TwoStatePrecision
        {
            HighCount = high.Count,
            LowCount = low.Count,
            HighIntensity = high.Intensity,
            LowIntensity = low.Intensity,
            Noise = noise,
            MicrosecondsPerBin = microsecondsPerBin,
            HighEffectiveWidth = EffectiveWidth(high.Profile, high.Intensity),
            LowEffectiveWidth = EffectiveWidth(low.Profile, low.Intensity),
            CombinedEffectiveWidth = EffectiveWidth(combined, Mixed(high.Intensity, low.Intensity)),
            HighError = Error(high.Profile, high.Count),
            LowError = Error(low.Profile, low.Count),
            CombinedError = Error(combined, totalCount),
        };
    }

    /// <summary>√ΣP′².</summary>
    private static double SlopeNorm(double[] profile) => TensorPrimitives.Norm<double>(Fourier.Derivative(profile));

    private static void Check(EmissionState high, EmissionState low, double noise, double period)
    {
        static bool ShowsPulse(EmissionState state) =>
            state.Profile.All(double.IsFinite) && state.Intensity > Math.Max(0, state.Profile.Min());

        string lengths = Invariant($"{high.Profile.Length} and {low.Profile.Length}");
        ClusteringOptions.Require(
            low.Profile.Length == high.Profile.Length,
            $"The two profiles must have the same number of bins, but have {lengths}.");
        ClusteringOptions.Require(double.IsFinite(noise) && noise > 0, "Noise must be above 0 and finite.");
        ClusteringOptions.Require(double.IsFinite(period) && period > 0, "Period must be above 0 and finite.");
        bool bothShowPulses = ShowsPulse(high) && ShowsPulse(low);
        ClusteringOptions.Require(bothShowPulses, "Each state needs finite values and a peak above 0.");
    }
}
