using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Joining;

/// <summary>How the phase carries over from one file's last row to the next one's first.</summary>
/// <param name="Step">In turns, from −0.5 to 0.5.</param>
/// <param name="IsCounted">Whether anything knows the rotation on the way. If not, the step is only what the files claim.</param>
internal readonly record struct PhaseBridge(double Step, bool IsCounted)
{
    /// <summary>In turns.</summary>
    public const double NotableStep = 1e-3;

    /// <summary>Seconds over which a period at the site can stand in for a predictor.</summary>
    private const double LongestCount = 2 * ImportOptions.DefaultMaximumGap;

    /// <summary>Whether the files seem out of phase, and nothing can tell by how much.</summary>
    public bool IsBroken => !IsCounted && Math.Abs(Step) > NotableStep;

    /// <summary>No predictor is asked about a time outside its span, and no period is carried over a long gap.</summary>
    /// <param name="gap">Seconds without data.</param>
    public static PhaseBridge Between(RowFile earlier, RowFile later, double gap)
    {
        Epoch from = earlier.Last.Epoch;
        Epoch to = later.First.Epoch;
        foreach (PhasePredictor? predictor in new[] { earlier.Predictor, later.Predictor })
        {
            if (predictor is not null && predictor.Covers(from) && predictor.Covers(to))
            {
                return new PhaseBridge(PhasePredictor.Wrap(predictor.At(to).Phase - predictor.At(from).Phase), IsCounted: true);
            }
        }

        bool isShort = gap <= LongestCount;
        if (isShort || earlier.Predictor is null || later.Predictor is null)
        {
            return new PhaseBridge(TurnCount.StoredStep(earlier.Last, later.First), IsCounted: isShort);
        }

        // Each file's phase by its own predictor: the two agree if both were made from one ephemeris.
        double step = later.Predictor.At(to).Phase - earlier.Predictor.At(from).Phase;
        return new PhaseBridge(PhasePredictor.Wrap(step), IsCounted: false);
    }
}
