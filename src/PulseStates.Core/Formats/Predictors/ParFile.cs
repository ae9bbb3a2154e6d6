using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>The little that is used of a TEMPO or tempo2 ephemeris. Its spin is barycentric, so it is no predictor.</summary>
internal sealed class ParFile
{
    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);

    public ParFile(string path, IEnumerable<string> lines)
    {
        Path = path;
        foreach (string[] words in lines.Select(line => TextFields.Words(line.Replace('=', ' '))).Where(words => words.Length >= 2))
        {
            // What follows the value is a fit flag, an error, or both.
            _values[words[0]] = words[1];
        }
    }

    public string Path { get; }

    public string Source => Text("PSRJ", "PSR", "PSRB") ?? "";

    public double? DispersionMeasure => Limits.CheckDispersionMeasure(Path, Number("DM"));

    public static bool Recognizes(string text) =>
        new ParFile("", text.Split('\n', '\r')) is var par && par.Text("PSRJ", "PSR", "PSRB", "RAJ", "PEPOCH", "DM") is not null
        && Array.Exists(["F0", "P0", "F", "P", "DM"], key => NumberText.Finite(par.Text(key)) is not null);

    /// <summary>The barycentric period in seconds, slowed down to the date if there is one; null if the file gives none.</summary>
    public double? Period(Epoch? date)
    {
        double elapsed = date is { } now && Number("PEPOCH") is { } then ? ((double)now.Mjd - (then > 2.4e6 ? then - 2400000.5 : then)) * Epoch.SecondsPerDay : 0;
        double? period = Number("F0", "F") is { } frequency
            ? 1 / (frequency + Derivative("F1") * elapsed)
            : Number("P0", "P") + Derivative("P1") * elapsed;
        return period is null || Limits.IsPeriod(period.Value)
            ? period
            : throw new PulseStatesException("CorruptFile", Invariant($"gives a period of {period} s."), Path);
    }

    /// <summary>TEMPO reads a derivative that is too large to be true in units of 1e-15.</summary>
    private double Derivative(string key) => Number(key) is { } value ? Math.Abs(value) > 1e-7 ? value * 1e-15 : value : 0;

    private string? Text(params string[] keys) => keys.Select(_values.GetValueOrDefault).FirstOrDefault(value => value is not null);

    private double? Number(params string[] keys) => Text(keys) is { } text
        ? NumberText.Finite(text) ?? throw new PulseStatesException("CorruptFile", $"gives {keys[0]} as {TextFields.Quote(text)}, which is not a number.", Path)
        : null;
}
