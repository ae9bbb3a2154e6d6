namespace PulseStates.Core.Formats.Predictors;

/// <summary>Tells the two kinds of predictor text apart.</summary>
internal static class PredictorText
{
    /// <summary>Null for text of neither kind.</summary>
    public static PhasePredictor? Parse(string path, string text)
    {
        if (Tempo2Predictor.Recognizes(text))
        {
            return Tempo2Predictor.Parse(path, text.Split('\n'));
        }

        return PolycoText.Recognizes(text) ? PolycoText.Parse(path, text.Split('\n')) : null;
    }
}
