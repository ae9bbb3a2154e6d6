namespace PulseStates.Core.Formats.Predictors;

/// <summary>Tells the two kinds of predictor text apart.</summary>
internal static class PredictorText
{
    /// <summary>Null for text of neither kind.</summary>
    public static PhasePredictor? Parse(string path, string text) =>
        Tempo2Predictor.Recognizes(text) ? Tempo2Predictor.Parse(path, text.Split('\n'))
        : PolycoText.Recognizes(text) ? PolycoText.Parse(path, text.Split('\n'))
        : null;
}
