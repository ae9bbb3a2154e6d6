namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The four Stokes parameters by bin, with their baselines removed.</summary>
/// <param name="Noise">The off-pulse rms, taken to be the same in each; 0 for a smoothed profile.</param>
internal sealed record StokesProfile(double[] I, double[] Q, double[] U, double[] V, double Noise)
{
    /// <summary>Of a profile that has polarization.</summary>
    public static StokesProfile Of(PulseProfile profile) =>
        new(profile.Intensity, profile.StokesQ!, profile.StokesU!, profile.StokesV!, profile.Noise);

    /// <summary>
    /// L = √(Q² + U² − σ²), or 0 below 1.57 σ, where noise alone explains it (Everett and Weisberg).
    /// </summary>
    public double Linear(int bin)
    {
        double measured = double.Hypot(Q[bin], U[bin]);
        return measured < 1.57 * Noise ? 0 : Math.Sqrt(measured * measured - Noise * Noise);
    }

    /// <summary>ψ = ½ atan(U / Q), in degrees from −90 to 90.</summary>
    public double PositionAngle(int bin) => double.RadiansToDegrees(Math.Atan2(U[bin], Q[bin]) / 2);

    /// <summary>σ / 2L, in degrees.</summary>
    public double PositionAngleError(int bin) => double.RadiansToDegrees(Noise / (2 * Linear(bin)));
}
