using PulseStates.Core.Numerics;

namespace PulseStates.Core.Simulation;

/// <summary>
/// A kind of Gaussian sub-pulse. Phases and widths are in bins of a 512-bin turn. In each rotation it draws a
/// standard normal z, which sets its brightness and with that its phase and width.
/// </summary>
/// <param name="Wander">The rms of its centre, besides what its brightness moves it by.</param>
/// <param name="Modulation">The rms of the logarithm of its height.</param>
internal sealed record Subpulse(double Height, double Centre, double Width, double Wander = 0, double Modulation = 0)
{
    /// <summary>The chance that it shines in a pulse.</summary>
    public double Duty { get; init; } = 1;

    /// <summary>How much earlier it is for each unit of z.</summary>
    public double Lead { get; init; }

    /// <summary>How much the logarithm of its width falls for each unit of z.</summary>
    public double Narrowing { get; init; }

    /// <summary>How far it drifts to each side, fading at the ends.</summary>
    public double DriftReach { get; init; }

    /// <summary>Where in the drift cycle it starts, in cycles.</summary>
    public double DriftStart { get; init; }

    /// <summary>Its shape before it wanders.</summary>
    /// <param name="cycle">The phase of the drift, in cycles.</param>
    public Gaussian At(double z, double cycle)
    {
        double drift = DriftReach > 0 ? 2 * Circular.Nearest(cycle + DriftStart, 1) : 0;
        double logNormal = Math.Exp(Modulation * (z - Modulation / 2));
        double fading = 1 - drift * drift;
        return new Gaussian(
            Height: Height * logNormal * fading,
            Centre: Centre - Lead * z + DriftReach * drift,
            Width: Width * Math.Exp(-Narrowing * z));
    }
}
