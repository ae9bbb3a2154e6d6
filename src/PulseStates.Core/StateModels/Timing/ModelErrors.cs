using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>
/// Adds what a model knows of the pulsar to the error that a piece measures for itself. All errors are in bins.
/// </summary>
internal static class ModelErrors
{
    /// <summary>No weighting brings the scatter further below the conventional formal error than this.</summary>
    public const double LeastOfFormal = 0.3;

    /// <summary>The training pulses' jitter counts as much as this many of the piece's independent blocks.</summary>
    private const double PriorBlocks = 4;

    /// <summary>
    /// The root of blend(EFAC² × measured², formal² + jitter / rows) + zero point² + day to day².
    /// <see cref="OffsetEstimate.TotalError"/> then adds the chance that the fit is on the wrong peak.
    /// </summary>
    /// <param name="measured">From the blocks' influences.</param>
    public static double Of(PulseStateModel model, StateSums sums, OffsetEstimate measured, int rowCount)
    {
        StretchDiagnostics diagnostics = sums.Diagnostics;
        double zeroPoint = diagnostics.Signal > 0 ? diagnostics.ZeroPointError / diagnostics.Signal : 0;
        if (model.Calibration.Errors is not { } prior)
        {
            return double.Hypot(measured.Error, zeroPoint);
        }

        double rowRatio = ModelMatch.RowRatio(model, sums.Header);
        double trainingRows = rowCount * rowRatio;
        double corrected = CorrectedFraction(model, sums, rowCount);
        bool allowsSteps = StretchCorrector.AllowsSteps(rowRatio, rowCount);
        double correctedJitter = allowsSteps ? prior.Jitter.Main : prior.Jitter.Linear;
        double jitter = double.Lerp(prior.Jitter.Conventional, correctedJitter, corrected);
        double expected = measured.FormalError * measured.FormalError + jitter / trainingRows;

        double least = measured.FormalError * double.Lerp(1, LeastOfFormal, corrected);
        double own = Math.Pow(Math.Max(least, Factor(prior.Factors, trainingRows) * measured.Error), 2);
        double ownBlocks = measured.BlockLength > 0 ? Math.Min(sums.Blocks.Length, rowCount / measured.BlockLength) : 0;
        double blended = (ownBlocks * own + PriorBlocks * expected) / (ownBlocks + PriorBlocks);
        return Math.Sqrt(blended + zeroPoint * zeroPoint + prior.DayToDayError * prior.DayToDayError);
    }

    /// <summary>The part of the rows that the model's weights were used on.</summary>
    public static double CorrectedFraction(PulseStateModel model, StateSums sums, int rowCount)
    {
        double uncorrected = (double)sums.Diagnostics.UncorrectedRows / rowCount;
        return model.Kind == StateModelKind.Conventional ? 0 : Math.Clamp(1 - uncorrected, 0, 1);
    }

    /// <summary>Interpolated in the logarithm of the length, and held beyond the ends.</summary>
    private static double Factor(ErrorFactor[] factors, double rows)
    {
        int next = Array.FindIndex(factors, factor => factor.Rows >= rows);
        if (next <= 0)
        {
            return factors.Length == 0 ? 1 : factors[next < 0 ? ^1 : 0].Factor;
        }

        ErrorFactor shorter = factors[next - 1];
        ErrorFactor longer = factors[next];
        double along = Math.Log(rows / shorter.Rows) / Math.Log((double)longer.Rows / shorter.Rows);
        return double.Lerp(shorter.Factor, longer.Factor, along);
    }
}
