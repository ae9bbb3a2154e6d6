using PulseStates.Core.Numerics;

namespace PulseStates.Core.Profiles;

/// <summary>Convolution of a profile with a Gaussian of unit area, whose σ is in bins.</summary>
internal static class GaussianSmoothing
{
    public static double[] Of(double[] profile, double sigma) =>
        Fourier.Filter(profile, frequency => Math.Exp(-0.5 * frequency * frequency * sigma * sigma));

    /// <summary>The variance of a smoothed sample of white noise of variance 1.</summary>
    public static double WhiteGain(double sigma) => 1 / (2 * Math.Sqrt(Math.PI) * sigma);
}
