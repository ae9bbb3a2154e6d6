using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.StateModels.Testing;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// A model's test: the pieces timed both ways on one scale, beside their residuals over their errors.
/// </summary>
internal static class ModelTestPicture
{
    private const int Cells = 21;

    /// <summary>Of residual over error.</summary>
    private static readonly Interval Deviations = new(-5.25, 5.25);

    public static Figure Draw(PulseStateModelTest test)
    {
        string ratio = NumberText.Ratio(test.ScatterRatio, test.ScatterRatioError);
        bool areFew = TestVerdict.HasTooFewPieces(test);
        string finding = areFew ? "too few pieces to tell" : $"the model gives {ratio} of the scatter";
        var figure = new Figure(Wording.Title(test.Source, finding), 170, 170)
        {
            ColumnShares = [5, 2],
            Note = Note(test),
        };
        Point[] conventional = [.. test.Pieces.Select(ConventionalPoint)];
        Point[] weighted = [.. test.Pieces.Select(WeightedPoint)];
        Interval range = Series.SymmetricRangeOf([.. conventional, .. weighted]).Padded();

        figure.Key(Honesty("Conventional", test.ConventionalScatterOverError), Hues.Ink, KeyShape.Dot);
        figure.Key(Honesty("Model", test.ScatterOverError), Hues.Blue, KeyShape.Dot);
        figure.Key("Honest errors", Hues.Red);
        AddRow(figure, 0, new Axis("Conventional (µs)", range), conventional, Hues.Ink);
        AddRow(figure, 1, new Axis("With the model (µs)", range), weighted, Hues.Blue);
        return figure;
    }

    private static Point ConventionalPoint(TestedPiece piece, int index) =>
        new(index, piece.ConventionalResidual, piece.ConventionalError);

    private static Point WeightedPoint(TestedPiece piece, int index) => new(index, piece.Residual, piece.Error);

    private static string Note(PulseStateModelTest test)
    {
        string pieces = NumberText.Count(test.PieceCount, "piece");
        string observations = NumberText.Count(test.ObservationCount, "observation");
        string seen = Invariant($"The model was trained on {test.TrainingObservationCount} of them.");
        return Wording.Join(
            " ",
            $"{pieces} of {observations}, each less its observation's mean.",
            test.TrainingObservationCount > 0 ? seen : null);
    }

    private static string Honesty(string method, double scatterOverError) =>
        $"{method}: scatter / error {NumberText.Ratio(scatterOverError)}";

    private static void AddRow(Figure figure, int row, Axis residuals, Point[] points, Hue hue)
    {
        Interval numbers = Interval.OfCells(Math.Max(1, points.Length)).Padded(0.01);
        var pieces = new Axis("Piece", numbers) { Counts = true };
        Panel panel = figure.StackedPanel(pieces, residuals, row);
        panel.Level(0, Hues.Gray);
        Series.Add(figure, panel, points, hue);
        AddHistogram(figure, row, Interval.Sorted(points.Select(point => point.Y / point.Error)), hue);
    }

    /// <summary>Under the counts that a unit Gaussian would give.</summary>
    private static void AddHistogram(Figure figure, int row, double[] deviations, Hue hue)
    {
        double width = Deviations.Length / Cells;
        double[] counts = Density.Histogram(deviations, Deviations, Cells);
        double Expected(double at) => deviations.Length * width * Math.Exp(-at * at / 2) / Math.Sqrt(Math.Tau);

        double highest = Math.Max(1, Math.Max(counts.Max(), Expected(0)));
        var heights = new Axis(null, new Interval(0, 1.08 * highest));
        var across = new Axis("Residual / error", Deviations) { FixedTicks = Tick.Numbered(-3, 0, 3) };
        Panel panel = figure.StackedPanel(across, heights, row, column: 1);
        panel.HasGrid = false;
        foreach (var (cell, count) in counts.Index())
        {
            panel.Bar(new Bar(Deviations.At((cell + 0.5) / Cells), count, hue.Faded(0.45), width));
        }

        var places = Enumerable.Range(0, 101).Select(step => Deviations.At(step / 100.0));
        panel.Line(places.Select(at => new Point(at, Expected(at))), Hues.Red);
    }
}
