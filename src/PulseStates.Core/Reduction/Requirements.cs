namespace PulseStates.Core.Reduction;

/// <summary>The errors for an observation that lacks what a job needs.</summary>
internal static class Requirements
{
    public const string CutItUp = "Cut it up with Split-PulseObservation.";

    /// <summary>Fewer bins leave no room for a pulse and a baseline.</summary>
    private const int LeastBins = 8;

    /// <summary>Of the rotations that wait for their last rows: 1 GB.</summary>
    private const long MostHeldSamples = 1 << 28;

    public static PulseStatesException Period(PulseObservation observation, string purpose) => new(
        "PeriodRequired",
        $"has no period, which is needed {purpose}. Pass -Period to Import-PulseArchive.",
        observation.Label);

    public static PulseStatesException LiveData(PulseObservation observation) => new(
        "NoUsableData",
        "has no usable pulse: every cell is flagged, dead or not finite. Get-RfiMask shows why.",
        observation.Label);

    public static PulseStatesException WholeRotation(PulseObservation observation) => new(
        "NoUsableData",
        "holds no whole rotation: its rows are streamed, and dispersion spreads each rotation past an end or a gap. "
        + "Import it together with the files that follow it. "
        + "For a mean profile or its arrival time, -RowLayout Aligned serves.",
        observation.Label);

    /// <summary>Variances are single-precision numbers, which would underflow or overflow in silence.</summary>
    public static void CheckUnits(PulseObservation observation, double[] profile)
    {
        double height = profile.Max() - profile.Min();
        if (height is (> 0 and < 1e-19) or > 1e17)
        {
            string trouble = Invariant($"has a mean profile {height:0.#e0} high");
            const string Limit = "and only 1e-19 to 1e17 can be worked with. Rescale its samples.";
            throw new PulseStatesException("UnitsOutOfRange", $"{trouble}, {Limit}", observation.Label);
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
            string trouble = Invariant($"has {observation.BinCount} phase bins, and a profile needs {LeastBins}.");
            throw new PulseStatesException("TooFewBins", trouble, observation.Label);
        }
    }

    /// <param name="heldSamples">Those of the rotations that wait for their last rows.</param>
    public static void CheckSweep(PulseObservation observation, int rowsOfRotation, long heldSamples)
    {
        if (rowsOfRotation > observation.Root.PulseCount)
        {
            throw WholeRotation(observation);
        }

        if (heldSamples > MostHeldSamples)
        {
            string trouble = Invariant($"spreads a rotation over {rowsOfRotation} rows, more than 1 GB holds.");
            const string Advice = "Check the DM, or cut up the band with Split-PulseObservation -ChannelCount.";
            throw new PulseStatesException("LimitExceeded", $"{trouble} {Advice}", observation.Label);
        }
    }
}
