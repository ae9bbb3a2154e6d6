namespace PulseStates.Core.Reduction;

/// <summary>The errors for an observation that lacks what a job needs.</summary>
internal static class Requirements
{
    /// <summary>Fewer bins leave no room for a pulse and a baseline.</summary>
    private const int LeastBins = 8;

    public static PulseStatesException Period(PulseObservation observation, string purpose) =>
        new("PeriodRequired", $"has no period, which is needed {purpose}. Pass -Period to Import-PulseArchive.", observation.Label);

    public static PulseStatesException LiveData(PulseObservation observation) =>
        new("NoUsableData", "has no usable pulse: every cell is flagged, dead or not finite. Get-RfiMask shows why.", observation.Label);

    /// <summary>Variances are single-precision numbers, which would underflow or overflow in silence.</summary>
    public static void CheckUnits(PulseObservation observation, double[] profile)
    {
        if (profile.Max() - profile.Min() is ((> 0 and < 1e-19) or > 1e17) and var height)
        {
            throw new PulseStatesException(
                "UnitsOutOfRange", Invariant($"has a mean profile {height:0.#e0} high, and only 1e-19 to 1e17 can be worked with. Rescale its samples."), observation.Label);
        }
    }

    public static void CheckPolarization(PulseObservation observation)
    {
        if (!observation.Header.HasPolarization)
        {
            const string Trouble = "does not hold all four polarization products. Leave out -Polarization; "
                + "or, if its format cannot name its products, pass -PolarizationType to Import-PulseArchive.";
            throw new PulseStatesException("PolarizationRequired", Trouble, observation.Label);
        }
    }

    public static void CheckBins(PulseObservation observation)
    {
        if (observation.BinCount < LeastBins)
        {
            throw new PulseStatesException("TooFewBins", Invariant($"has {observation.BinCount} phase bins, and a profile needs {LeastBins}."), observation.Label);
        }
    }
}
