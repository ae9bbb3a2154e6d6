namespace PulseStates.Core.Portraits;

/// <summary>
/// Half the second derivatives of χ² by the shift φ at the band's centre (bins) and by the DM (pc/cm³).
/// </summary>
internal readonly record struct Information(double Phase, double Mixed, double Dispersion)
{
    /// <summary>The sweep of the frequency at which the shift does not depend on the DM.</summary>
    public double PivotSweep => Mixed / Phase;

    /// <summary>What is known of the DM when the shift is free.</summary>
    public double AboutDispersion => Dispersion - Mixed * PivotSweep;

    public static Information operator +(Information a, Information b) =>
        new(a.Phase + b.Phase, a.Mixed + b.Mixed, a.Dispersion + b.Dispersion);

    public static Information operator -(Information a, Information b) =>
        new(a.Phase - b.Phase, a.Mixed - b.Mixed, a.Dispersion - b.Dispersion);

    /// <summary>That of one sub-band, whose delay is φ + sweep·DM.</summary>
    public static Information Of(double aboutDelay, double sweep) =>
        new(aboutDelay, aboutDelay * sweep, aboutDelay * sweep * sweep);

    /// <summary>Whether χ² has a minimum in the parameters that are free.</summary>
    public bool IsPositive(bool fitsDispersion) =>
        Phase > 0 && (!fitsDispersion || AboutDispersion > 1e-12 * Dispersion);

    /// <summary>Newton's step for these scores, which are −½ the first derivatives of χ².</summary>
    public Delay Solve(double phaseScore, double dispersionScore, bool fitsDispersion)
    {
        double dispersion = fitsDispersion ? (dispersionScore - PivotSweep * phaseScore) / AboutDispersion : 0;
        return new Delay(phaseScore / Phase - PivotSweep * dispersion, dispersion);
    }
}
