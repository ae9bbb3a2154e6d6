using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats;

/// <summary>
/// Steadies the epochs of single pulses that were folded from phase 0.5 (dspsr -s -p 0.5). DSPSR stamps a row with
/// the whole turn below its middle, plus 0.5. That middle is itself a whole turn, so rounding puts the epoch now
/// at the row's start and now at its end, and the rows seem to repeat and to leave gaps.
/// </summary>
internal static class HalfTurnEpochs
{
    /// <summary>Turns by which the folding phase may differ from 0.5 while rounding still decides.</summary>
    private const double Tolerance = 0.02;

    public static bool MayWaver(RowTiming first, PhasePredictor predictor)
    {
        bool isOneTurn = first.Duration > 0 && first.Duration < 1.5 * first.Period;
        return isOneTurn && Math.Abs(predictor.At(first.Epoch).Phase - 0.5) < Tolerance;
    }

    /// <summary>[row]: whether the epoch is at the row's end, and has to be made one turn earlier.</summary>
    /// <param name="fileStart">Up to half a turn before the first row; null if the format has no such time.</param>
    public static bool[] FindLate(RowTiming[] rows, Epoch? fileStart)
    {
        double[] excess = ExcessTurns(rows);
        double missing = excess.Min();
        if (missing == 0 && fileStart is { } start && IsInSecondTurn(rows[0], start))
        {
            missing = -1;
        }

        // Rows that are truly missing only add up, and a late epoch exceeds their number by one.
        var isLate = new bool[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            missing = Math.Max(missing, excess[row] - 1);
            isLate[row] = excess[row] > missing;
        }

        return isLate;
    }

    public static RowTiming AtStart(RowTiming late) => late with { Epoch = late.Epoch + -late.Period };

    /// <summary>[row]: the whole turns from the first row's epoch to this one's, less the rows between them.</summary>
    private static double[] ExcessTurns(RowTiming[] rows)
    {
        var excess = new double[rows.Length];
        for (int row = 1; row < rows.Length; row++)
        {
            double turns = Math.Round((rows[row].Epoch - rows[row - 1].Epoch) / rows[row].Period);
            excess[row] = excess[row - 1] + turns - 1;
        }

        return excess;
    }

    /// <summary>A steady epoch is 0 or 0.5 turn after the file's start, and a late one 1 or 1.5.</summary>
    private static bool IsInSecondTurn(RowTiming row, Epoch start) =>
        (row.Epoch - start) / row.Period is > 0.75 and < 1.75;
}
