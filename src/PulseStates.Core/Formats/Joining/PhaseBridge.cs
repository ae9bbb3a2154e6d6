using PulseStates.Core.Formats.Predictors;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Formats.Joining;

/// <summary>How the phase carries over from one file's last row to the next one's first.</summary>
/// <param name="Step">In turns, from −0.5 to 0.5.</param>
/// <param name="IsCounted">Whether the turns on the way are known, so that rows may be turned by the step.</param>
internal readonly record struct PhaseBridge(double Step, bool IsCounted)
{
    /// <summary>In turns.</summary>
    public const double NotableStep = 1e-3;

    /// <summary>Seconds over which a period at the site can stand in for a predictor.</summary>
    private const double LongestCount = 2 * ImportOptions.DefaultMaximumGap;

    /// <summary>Samples that are looked at on each side of a gap.</summary>
    private const int LookSamples = 1 << 22;

    private const int FewestBins = 16;

    /// <summary>The signal-to-noise ratio from which two profiles show where they lie.</summary>
    private const double ClearMatch = 6;

    /// <summary>Whether the files seem out of phase, and nothing can tell by how much.</summary>
    public bool IsBroken => !IsCounted && Step != 0;

    /// <summary>
    /// No predictor is asked about a time outside its span, and no period is carried over a long gap.
    /// </summary>
    /// <param name="gap">Seconds without data.</param>
    public static PhaseBridge Between(RowFile earlier, RowFile later, double gap, RunContext context)
    {
        PhasePredictor? spanning = Spanning(earlier.Predictor, earlier, later)
            ?? Spanning(later.Predictor, earlier, later);
        if (spanning is not null)
        {
            return new PhaseBridge(PredictedStep(spanning, earlier, spanning, later), IsCounted: true);
        }

        if (gap <= LongestCount)
        {
            return new PhaseBridge(TurnCount.StoredStep(earlier.Last, later.First), IsCounted: true);
        }

        // Two predictors agree if both were made from one ephemeris. Only the pulses can show that they were not.
        double claimed = earlier.Predictor is { } before && later.Predictor is { } after
            ? PredictedStep(before, earlier, after, later)
            : 0;
        double step = Math.Abs(claimed) > NotableStep ? claimed : ObservedStep(earlier, later, context);
        return new PhaseBridge(step, IsCounted: false);
    }

    private static PhasePredictor? Spanning(PhasePredictor? predictor, RowFile earlier, RowFile later) =>
        predictor is not null && predictor.Covers(earlier.Last.Epoch) && predictor.Covers(later.First.Epoch)
            ? predictor
            : null;

    private static double PredictedStep(PhasePredictor before, RowFile earlier, PhasePredictor after, RowFile later) =>
        PhasePredictor.Wrap(after.At(later.First.Epoch).Phase - before.At(earlier.Last.Epoch).Phase);

    /// <summary>
    /// The step that the mean pulses on the two sides show; 0 unless it is clear and would blur their sum.
    /// </summary>
    private static double ObservedStep(RowFile earlier, RowFile later, RunContext context)
    {
        ObservationHeader header = later.Header;
        int rows = Math.Max(1, LookSamples / (header.ChannelCount * header.BinCount));
        Range lastRows = ^Math.Min(rows, earlier.Header.PulseCount)..;
        Range firstRows = ..Math.Min(rows, header.PulseCount);
        if (header.BinCount < FewestBins
            || MeanProfile(earlier, lastRows, context) is not { } before
            || MeanProfile(later, firstRows, context) is not { } after)
        {
            return 0;
        }

        var fit = TemplateFit.Of(after, before);
        double binsPerTurn = header.BinCount / header.TurnFraction;
        double step = PhasePredictor.Wrap(-fit.Shift / binsPerTurn - earlier.Last.Phase);

        // Noise makes a profile seem sharper than it is, so the shift must also exceed its own error.
        double noise = Math.Sqrt(fit.ResidualVariance);
        double toleratedBins = Math.Max(fit.PulseWidth / 2, 5 * fit.ShiftError(noise));
        bool isClear = fit.SignalToNoise(noise) > ClearMatch;
        return isClear && Math.Abs(step) * binsPerTurn > toleratedBins ? step : 0;
    }

    /// <summary>Rows that cannot be read are left for the pass to report.</summary>
    private static double[]? MeanProfile(RowFile file, Range rows, RunContext context)
    {
        try
        {
            return TemplateLoader.MeanProfile(file.Pulses, rows, context.Quiet());
        }
        catch (PulseStatesException)
        {
            return null;
        }
    }
}
