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
            width >= 2 && width <= binCount / 3.0, Invariant($"A width must lie between 2 bins and a third of BinCount ({binCount}), but one is {width}."));
        double Height(int bin) => intensity * double.Exp2(-Math.Pow(2 * Math.IEEERemainder(bin - (binCount / 2) - offset, binCount) / width, 2));
        return new EmissionState([.. Enumerable.Range(0, binCount).Select(Height)], count) { Intensity = intensity };
    }
}

/// <summary>The paper's appendix: effective widths and radiometer-noise errors of two states, apart and together.</summary>
internal static class TwoStateTheory
{
    /// <param name="noise">The off-pulse rms of one pulse.</param>
    /// <param name="period">In seconds.</param>
    public static TwoStatePrecision Evaluate(EmissionState high, EmissionState low, double noise, double period)
    {
        int bins = high.Profile.Length;
        ClusteringOptions.Require(low.Profile.Length == bins, Invariant($"The two profiles must have the same number of bins, but have {bins} and {low.Profile.Length}."));
        ClusteringOptions.Require(double.IsFinite(noise) && noise > 0, "Noise must be above 0 and finite.");
        ClusteringOptions.Require(double.IsFinite(period) && period > 0, "Period must be above 0 and finite.");
        foreach (EmissionState state in (EmissionState[])[high, low])
        {
            ClusteringOptions.Require(
                state.Profile.All(double.IsFinite) && state.Intensity > Math.Max(0, state.Profile.Min()), "Each state needs finite values and a peak above 0.");
        }

        double total = (double)high.Count + low.Count, binLength = 1e6 * period / bins;
        double[] mean = [.. high.Profile.Zip(low.Profile, (bright, faint) => ((high.Count * bright) + (low.Count * faint)) / total)];

        // With U = profile / I and time in bins, W = √(N / ΣU′²) and σ = W σ₀ / (I √(count N)) = σ₀ / √(count Σ profile′²).
        double highSlope = SlopeNorm(high.Profile), lowSlope = SlopeNorm(low.Profile), meanSlope = SlopeNorm(mean);
        var result = new TwoStatePrecision
        {
            HighCount = high.Count,
            LowCount = low.Count,
            HighIntensity = high.Intensity,
            LowIntensity = low.Intensity,
            Noise = noise,
            MicrosecondsPerBin = binLength,
            HighEffectiveWidth = Math.Sqrt(bins) * high.Intensity / highSlope,
            LowEffectiveWidth = Math.Sqrt(bins) * low.Intensity / lowSlope,
            HighError = binLength * noise / (Math.Sqrt(high.Count) * highSlope),
            LowError = binLength * noise / (Math.Sqrt(low.Count) * lowSlope),
            CombinedError = binLength * noise / (Math.Sqrt(total) * meanSlope),
        };
        return result with { CombinedEffectiveWidth = Math.Sqrt(bins) * result.CombinedIntensity / meanSlope };
    }

    private static double SlopeNorm(double[] profile) => TensorPrimitives.Norm<double>(Fourier.Derivative(profile));
}
