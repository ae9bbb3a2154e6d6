using MathNet.Numerics.Distributions;

namespace PulseStates.Core.StateModels.Testing;

/// <summary>The scatter of tested pieces over all days. Its figures are NaN if there are none.</summary>
internal sealed class PieceScatter(TestedDay[] days)
{
    /// <summary>
    /// With so many days, whole days show the error too, and allow for pieces that are not independent.
    /// </summary>
    private const int EnoughDays = 6;

    /// <summary>The chance of a false alarm for a correction that differs between days.</summary>
    private const double Unlikely = 0.01;

    /// <summary>The independent differences between pieces.</summary>
    public int Freedom { get; } = days.Sum(day => day.Pieces.Length - 1);

    /// <summary>With the model, over conventional.</summary>
    public double Ratio => Math.Sqrt(Total(piece => piece.Residual) / Total(piece => piece.ConventionalResidual));

    /// <summary>By the delta method. A few pieces can agree by luck, so one part in Freedom is added.</summary>
    public double RatioError
    {
        get
        {
            double withModel = Total(piece => piece.Residual);
            double conventional = Total(piece => piece.ConventionalResidual);
            double Influence(TestedDay day, TestedPiece piece) =>
                (Square(day, piece.Residual) / withModel - Square(day, piece.ConventionalResidual) / conventional) / 2;

            double[] Influences(TestedDay day) => Array.ConvertAll(day.Pieces, piece => Influence(day, piece));

            double[][] influences = Array.ConvertAll(days, Influences);
            double pieces = influences.Sum(day => day.Length);
            double pieceSquares = influences.Sum(day => day.Sum(value => value * value));
            double daySquares = influences.Sum(day => Math.Pow(day.Sum(), 2));
            double fromPieces = pieceSquares * pieces / Math.Max(1, Freedom - 2);
            double fromDays = days.Length < EnoughDays ? 0 : daySquares * days.Length / (days.Length - 1);
            return Ratio * Math.Sqrt(Math.Max(fromPieces, fromDays) + Math.Pow(Freedom, -2));
        }
    }

    public double OverError(Func<TestedPiece, double> residual, Func<TestedPiece, double> error) =>
        Math.Sqrt(Total(residual) / Total(error));

    /// <summary>
    /// In µs: how far the model's correction moves between days beyond what their pieces explain, by an F-test; else 0.
    /// Scatter within days cannot show that, and it adds to every arrival time's error.
    /// </summary>
    public double CorrectionBetweenDays()
    {
        double Precision(TestedDay day) => day.Weight * day.Weight * day.Pieces.Length;
        int pieces = days.Sum(day => day.Pieces.Length);
        double within = Total(piece => piece.Residual - piece.ConventionalResidual) / pieces;
        if (days.Length < 3 || !(within > 0))
        {
            return 0;
        }

        double mean = days.Sum(day => Precision(day) * day.MeanCorrection) / days.Sum(Precision);
        double between = days.Sum(day => Precision(day) * Math.Pow(day.MeanCorrection - mean, 2)) / (days.Length - 1);
        bool isReal = FisherSnedecor.CDF(days.Length - 1, Freedom, between / within) > 1 - Unlikely;
        return isReal ? Math.Sqrt((between - within) / days.Average(Precision)) : 0;
    }

    private static double Square(TestedDay day, double value) => Math.Pow(day.Weight * value, 2);

    private double Total(Func<TestedPiece, double> value) =>
        days.Sum(day => day.Pieces.Sum(piece => Square(day, value(piece))));
}
