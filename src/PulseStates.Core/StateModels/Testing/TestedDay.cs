using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Testing;

/// <summary>One observation's pieces, about its own mean: its true arrival time is not known.</summary>
/// <param name="MeanCorrection">In µs: the model's offset less the conventional one, over all its pieces.</param>
internal sealed record TestedDay(TestedPiece[] Pieces, double MeanCorrection)
{
    /// <summary>One over the rms conventional error, which is how a timing fit would weight the day.</summary>
    public double Weight => 1 / Math.Sqrt(Pieces.Average(piece => piece.ConventionalError * piece.ConventionalError));

    public static TestedDay Of(ClusterToa[] toas, int index)
    {
        double[] delays = DispersionDelays(toas);
        double period = 1e6 * toas[0].Period;
        double first = toas[0].ConventionalOffset;
        double[] Offsets(Func<ClusterToa, double> offset) =>
            [.. toas.Select((toa, i) => Circular.Nearest(offset(toa) - delays[i] - first, period))];

        double[] withModel = Offsets(toa => toa.Offset);
        double[] conventional = Offsets(toa => toa.ConventionalOffset);
        double[] residuals = Residuals(withModel);
        double[] conventionalResiduals = Residuals(conventional);
        TestedPiece Piece(ClusterToa toa, int i) =>
            new(index, residuals[i], ErrorWithinDay(toa), conventionalResiduals[i], toa.ConventionalError);
        return new TestedDay([.. toas.Select(Piece)], withModel.Average() - conventional.Average());
    }

    /// <summary>In µs. What is common to a day's pieces does not show in their scatter.</summary>
    private static double ErrorWithinDay(ClusterToa toa)
    {
        double microsecondsPerBin = 1e6 * toa.Period * toa.Header.TurnFraction / toa.Header.BinCount;
        double dayToDay = microsecondsPerBin * (toa.Model!.Calibration.Errors?.DayToDayError ?? 0);
        return Math.Sqrt(Math.Max(0, toa.Error * toa.Error - dayToDay * dayToDay));
    }

    /// <summary>Scaled to make up for the mean that was taken from them.</summary>
    private static double[] Residuals(double[] offsets) =>
        Vectors.Scaled(Vectors.Centred(offsets), Math.Sqrt(offsets.Length / (offsets.Length - 1.0)));

    /// <summary>
    /// [piece] in µs. Wideband times are each at their own frequency, where the day's DM delays them differently.
    /// </summary>
    private static double[] DispersionDelays(ClusterToa[] toas)
    {
        ClusterToa[] fitted = Array.FindAll(toas, toa => toa.DispersionMeasureError > 0);
        double Precision(ClusterToa toa) => Math.Pow(toa.DispersionMeasureError!.Value, -2);
        double Excess(ClusterToa toa) => toa.DispersionMeasure!.Value - (toa.Header.DispersionMeasure ?? 0);

        double excess = fitted.Length > 0 ? fitted.Sum(toa => Precision(toa) * Excess(toa)) / fitted.Sum(Precision) : 0;
        return Array.ConvertAll(toas, toa => 1e6 * Dispersion.Delay(excess, toa.Frequency, toas[0].Frequency));
    }
}
