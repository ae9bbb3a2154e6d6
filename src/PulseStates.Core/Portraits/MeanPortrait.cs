using PulseStates.Core.Profiles;

namespace PulseStates.Core.Portraits;

/// <summary>The data of a fit: the mean pulse in each sub-band.</summary>
/// <param name="Profiles">[subband][Stokes].</param>
/// <param name="Variances">[subband]: the noise variance in each bin; infinite where there are no data.</param>
internal sealed record MeanPortrait(Harmonics[][] Profiles, double[] Variances)
{
    /// <summary>The sub-bands that have data.</summary>
    public int[] Live { get; } = FiniteAmong(Variances);

    public int StokesCount => Profiles[0].Length;

    public int BinCount => Profiles[0][0].BinCount;

    public static MeanPortrait Of(PortraitSum sum)
    {
        var profiles = new Harmonics[sum.Parts.Length][];
        double[] variances = new double[profiles.Length];
        for (int subband = 0; subband < profiles.Length; subband++)
        {
            profiles[subband] = Array.ConvertAll(sum.Parts[subband], MeanOf);
            variances[subband] = NoiseVariance(sum.Parts[subband][0], profiles[subband][0]);
        }

        return new MeanPortrait(profiles, variances);
    }

    /// <summary>The sub-bands with these variances that have data.</summary>
    public static int[] FiniteAmong(double[] variances) =>
        [.. Enumerable.Range(0, variances.Length).Where(subband => double.IsFinite(variances[subband]))];

    /// <summary>Its total intensity alone.</summary>
    public MeanPortrait Intensity() => new(Array.ConvertAll(Profiles, subband => subband[..1]), Variances);

    private static Harmonics MeanOf(ProfileSum part) =>
        Harmonics.Of(part.Sum).Scale(part.Weight > 0 ? 1 / part.Weight : 0);

    /// <summary>Data with no noise are given that of single-precision rounding.</summary>
    private static double NoiseVariance(ProfileSum intensity, Harmonics mean)
    {
        double variance = Math.Max(intensity.Noise * intensity.Noise, 1e-16 * mean.Power / mean.BinCount);
        return intensity.Weight > 0 && variance > 0 ? variance : double.PositiveInfinity;
    }
}
