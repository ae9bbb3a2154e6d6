namespace PulseStates.Core.Portraits;

/// <summary>The timing parameters of a fit, or a change in them.</summary>
/// <param name="Shift">φ: bins by which the data are later than the template at the band's centre.</param>
/// <param name="Dispersion">The DM in pc/cm³ that the data have beyond that which was taken out.</param>
internal readonly record struct Delay(double Shift, double Dispersion)
{
    public static Delay operator +(Delay a, Delay b) => new(a.Shift + b.Shift, a.Dispersion + b.Dispersion);

    public static Delay operator *(double factor, Delay delay) => new(factor * delay.Shift, factor * delay.Dispersion);

    /// <summary>τ = φ + DM·x, in bins.</summary>
    public double At(double sweep) => Shift + Dispersion * sweep;
}
