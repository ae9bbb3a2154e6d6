namespace PulseStates.Core.Simulation;

/// <summary>A kind of Gaussian sub-pulse. Phases and widths are in bins of a 512-bin turn.</summary>
/// <param name="Wander">The rms of its centre, besides what its brightness moves it by.</param>
/// <param name="Modulation">The rms of the logarithm of its height. Call a pulse's share of that z.</param>
internal sealed record Subpulse(double Height, double Centre, double Width, double Wander = 0, double Modulation = 0)
{
    public const double TurnBins = 512;

    /// <summary>The chance that it shines in a pulse.</summary>
    public double Duty { get; init; } = 1;

    /// <summary>How much earlier it is for each unit of z.</summary>
    public double Lead { get; init; }

    /// <summary>How much the logarithm of its width falls for each unit of z.</summary>
    public double Narrowing { get; init; }

    /// <summary>How far it drifts to each side, fading at the ends, and where in the drift cycle it starts.</summary>
    public (double Reach, double Start) Drift { get; init; }

    /// <param name="cycle">The phase of the drift, in cycles.</param>
    public (double Height, double Centre, double Width) At(double z, double cycle)
    {
        double along = Drift.Reach > 0 ? 2 * Numerics.Circular.Nearest(cycle + Drift.Start, 1) : 0;
        double height = Height * Math.Exp(Modulation * (z - Modulation / 2)) * (1 - along * along);
        return (height, Centre - Lead * z + Drift.Reach * along, Width * Math.Exp(-Narrowing * z));
    }
}
