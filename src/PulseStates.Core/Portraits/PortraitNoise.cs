namespace PulseStates.Core.Portraits;

/// <summary>
/// The noise in one sub-band of a portrait that was not smoothed, such as a day's own archive. It adds to a fit's
/// scatter, while its slope passes for information and makes the formal error several times too small.
/// </summary>
/// <param name="Variance">In each bin.</param>
/// <param name="Share">Of the profile's information on the phase: the part that is noise.</param>
internal readonly record struct PortraitNoise(double Variance, double Share)
{
    /// <summary>The share above which a profile counts as noisy.</summary>
    public const double Noisy = 0.25;

    /// <summary>The mean square slope of white noise, over its variance.</summary>
    private const double SlopeGain = Math.PI * Math.PI / 3;

    /// <summary>From the slope in the off-pulse window, to which faint emission there adds little.</summary>
    public static PortraitNoise Of(Harmonics intensity, PhaseWindow offPulse)
    {
        Harmonics derivative = intensity.Copy().Differentiate();
        double[] slope = derivative.ToProfile();
        double meanSquare = offPulse.Bins().Average(bin => slope[bin] * slope[bin]);
        return new PortraitNoise(meanSquare / SlopeGain, meanSquare * slope.Length / derivative.Power);
    }
}
