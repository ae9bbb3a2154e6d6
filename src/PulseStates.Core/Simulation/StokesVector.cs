namespace PulseStates.Core.Simulation;

/// <summary>
/// I, Q, U and V, and what the path and a receiver with linear feeds do to them. Angles are in radians.
/// </summary>
internal readonly record struct StokesVector(double I, double Q, double U, double V)
{
    public static StokesVector Unpolarized => new(1, 0, 0, 0);

    public double this[int stokes] => stokes switch
    {
        0 => I,
        1 => Q,
        2 => U,
        _ => V,
    };

    /// <summary>With the position angle made larger.</summary>
    public StokesVector Rotated(double angle)
    {
        var (sin, cos) = Math.SinCos(2 * angle);
        return this with { Q = Q * cos - U * sin, U = Q * sin + U * cos };
    }

    /// <summary>With one feed's power times e^gain and the other's times e^−gain, which mixes I and Q.</summary>
    public StokesVector WithDifferentialGain(double gain)
    {
        double cosh = Math.Cosh(gain);
        double sinh = Math.Sinh(gain);
        return this with { I = I * cosh + Q * sinh, Q = Q * cosh + I * sinh };
    }

    /// <summary>With one feed's signal delayed by a phase, which mixes U and V.</summary>
    public StokesVector WithDifferentialPhase(double phase)
    {
        var (sin, cos) = Math.SinCos(phase);
        return this with { U = U * cos - V * sin, V = U * sin + V * cos };
    }
}
