namespace PulseStates.Core.Numerics;

/// <summary>Estimates that are drawn towards nothing as far as noise could have made them.</summary>
internal static class Shrinkage
{
    /// <summary>x·(1 − (threshold·σ / x)²), and 0 within the threshold: the non-negative garrote.</summary>
    /// <param name="threshold">In standard errors.</param>
    public static double Garrote(double estimate, double error, double threshold)
    {
        double doubt = threshold * error / estimate;
        return Math.Abs(doubt) < 1 ? estimate * (1 - doubt * doubt) : 0;
    }
}
