namespace PulseStates.Core.StateModels.Testing;

/// <summary>A test's figures in plain words.</summary>
internal static class TestVerdict
{
    /// <summary>Standard errors from 1 at which a ratio is a gain or a loss.</summary>
    public const double Significant = 2;

    /// <summary>Errors are honest while the scatter over them is within this of 1.</summary>
    public const double HonestWithin = 0.3;

    /// <summary>Fewer independent differences say next to nothing of a scatter.</summary>
    private const int LeastFreedom = 8;

    public static bool HasTooFewPieces(PulseStateModelTest test) =>
        test.PieceCount - test.ObservationCount < LeastFreedom;

    /// <param name="givenCount">The observations that were given, with those too short to test.</param>
    public static string Of(PulseStateModelTest test, PulseStateModel model, PieceScatter scatter, int givenCount)
    {
        if (test.PieceCount == 0)
        {
            return givenCount == 0
                ? "Not tested: no observation was given."
                : "Not tested: no observation has enough rows for two pieces that show the pulse. "
                    + "Try a smaller -PulseCount.";
        }

        bool areFew = HasTooFewPieces(test);
        string?[] sentences =
        [
            Training(test),
            areFew ? Invariant($"Only {test.PieceCount} pieces: too few to tell.") : Gain(test, model),
            areFew ? null : Honesty(test, scatter),
            BetweenDays(scatter),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string? Training(PulseStateModelTest test) => test.TrainingObservationCount == 0
        ? null
        : Invariant($"Not a fair test: {test.TrainingObservationCount} of the {test.ObservationCount} observations ")
            + "are the model's own training data.";

    private static string Gain(PulseStateModelTest test, PulseStateModel model)
    {
        if (model.Kind == StateModelKind.Conventional)
        {
            return "The model times conventionally, so it neither gains nor loses.";
        }

        string ratio = Invariant($"{test.ScatterRatio:0.00} ± {test.ScatterRatioError:0.00}");
        string promise = Invariant($"where {model.ScatterRatio:0.00} was promised");
        string figure = Invariant($"{ratio} times the conventional scatter on {test.PieceCount} pieces, {promise}");
        return ((test.ScatterRatio - 1) / test.ScatterRatioError) switch
        {
            < -Significant => $"The model helps: {figure}.",
            > Significant => $"The model does harm: {figure}. Time conventionally.",
            _ => $"No sure gain: {figure}.",
        };
    }

    private static string Honesty(PulseStateModelTest test, PieceScatter scatter)
    {
        double tolerance = Math.Max(HonestWithin, Significant / Math.Sqrt(2.0 * scatter.Freedom));
        string figure = Invariant($"the scatter is {test.ScatterOverError:0.00} times them");
        return (test.ScatterOverError - 1) switch
        {
            var excess when excess > tolerance => $"Its errors are too small: {figure}.",
            var excess when excess < -tolerance => $"Its errors are too large: {figure}.",
            _ => $"Its errors are honest: {figure}.",
        };
    }

    private static string? BetweenDays(PieceScatter scatter) => scatter.CorrectionBetweenDays() is > 0 and var error
        ? Invariant($"Its correction also moves by {Math.Round(error, error < 10 ? 3 : 0)} µs between observations, ")
            + "which these figures leave out: the profile may be changing."
        : null;
}
