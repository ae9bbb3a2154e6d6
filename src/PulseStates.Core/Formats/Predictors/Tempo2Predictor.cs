using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>Reads tempo2's ChebyModelSet text, from a file or a T2PREDICT table.</summary>
internal static class Tempo2Predictor
{
    public static bool Recognizes(string text) => text.Contains("ChebyModel", StringComparison.OrdinalIgnoreCase);

    public static PhasePredictor Parse(string path, IEnumerable<string> lines)
    {
        var segments = new List<PredictorSegment>();
        var model = new ChebyModel(path);
        bool isOpen = false;
        double promised = 0;
        foreach (string[] words in lines.Select(TextFields.Words).Where(words => words.Length > 0))
        {
            switch (words[0].ToUpperInvariant(), words.ElementAtOrDefault(1)?.ToUpperInvariant())
            {
                case ("CHEBYMODELSET", { } count):
                    promised += NumberText.Finite(count) ?? 0;
                    break;
                case ("CHEBYMODEL", "BEGIN"):
                    model = new ChebyModel(path);
                    isOpen = true;
                    break;
                case ("CHEBYMODEL", "END"):
                    segments.Add(model.AtMiddleOfBand());
                    isOpen = false;
                    break;
                default:
                    model.AddLine(words);
                    break;
            }
        }

        if (isOpen || segments.Count == 0 || segments.Count < promised)
        {
            string cause = Invariant($"has a tempo2 predictor that breaks off after {segments.Count} whole segments.");
            throw new PulseStatesException("FileTruncated", cause, path);
        }

        return new PhasePredictor(path, segments)
        {
            Source = model.Word("PSRNAME"),
            IsBarycentric = PolycoSegment.IsBarycentre(model.Word("SITENAME")),
        };
    }
}
