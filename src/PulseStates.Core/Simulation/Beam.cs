using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>
/// What is fixed to the star and does not jitter: the spectrum and the direction of polarization at each longitude.
/// A sub-pulse takes those of the longitude that it wanders to, which is how polarization betrays jitter.
/// </summary>
/// <remarks>Longitudes are in bins of a 512-bin turn, from the main peak.</remarks>
internal static class Beam
{
    // Each sub-pulse shines in one of two orthogonal modes. The degree of polarization is negative for the second.
    private const double MainModeChance = 0.9;
    private const double MainModeDegree = 0.8;
    private const double OtherModeDegree = -0.5;

    /// <summary>The degree of polarization of the mean pulse.</summary>
    public const double MeanDegree = MainModeChance * MainModeDegree + (1 - MainModeChance) * OtherModeDegree;

    /// <summary>The longitude of a phase, which is in turns from the template's bin 0.</summary>
    public static double Longitude(double phase) => Gaussian.TurnBins * Circular.Nearest(phase - 0.5, 1);

    /// <summary>
    /// Brightness over that at the band's centre: (f/f₀)^α, with α from +evolution early to −evolution late.
    /// </summary>
    public static double Spectrum(double longitude, double frequencyRatio, double evolution)
    {
        double spectralIndex = -evolution * Math.Tanh(longitude / 40);
        return Math.Pow(frequencyRatio, spectralIndex);
    }

    /// <summary>
    /// A unit of polarized power in the main mode: an S-shaped swing, and V that changes sign at the peak.
    /// </summary>
    public static StokesVector Direction(double longitude)
    {
        double positionAngle = 0.5 * Math.Atan(longitude / 8);
        double ellipticity = 0.2 * Math.Tanh(longitude / 6);
        double linear = Math.Cos(2 * ellipticity);
        return new StokesVector(0, linear, 0, Math.Sin(2 * ellipticity)).Rotated(positionAngle);
    }

    /// <summary>Draws a sub-pulse's mode, and gives its signed degree of polarization.</summary>
    public static double DrawDegree(ref SeededRandom random) =>
        random.NextDouble() < MainModeChance ? MainModeDegree : OtherModeDegree;
}
