using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Presto;

/// <summary>A PRESTO .inf file: lines of a label, an equals sign and a value.</summary>
internal sealed class InfFile
{
    private const string EpochLabel = "Epoch of observation";

    private readonly List<(string Label, string Value)> _lines = [];

    public InfFile(string path)
    {
        Path = path;
        foreach (string line in TextFile.ReadAll(path).Split('\n'))
        {
            int sign = SignOf(line);
            if (sign > 0)
            {
                _lines.Add((SingleSpaced(line[..sign]), SingleSpaced(line[(sign + 1)..])));
            }
        }
    }

    public string Path { get; }

    public static bool Recognizes(string text) =>
        text.Contains("without", StringComparison.OrdinalIgnoreCase)
        && SingleSpaced(text).Contains("Data file name without suffix", StringComparison.OrdinalIgnoreCase);

    /// <summary>The values of all lines whose labels start so.</summary>
    public IEnumerable<string> All(string label) => _lines
        .Where(line => line.Label.StartsWith(label, StringComparison.OrdinalIgnoreCase))
        .Select(line => line.Value);

    /// <summary>Empty if the line is missing or unset.</summary>
    public string Text(string label)
    {
        string text = All(label).FirstOrDefault("");
        return text.ToUpperInvariant() is "UNSET" or "UNKNOWN" ? "" : text;
    }

    public double? Number(string label)
    {
        string text = Text(label);
        return text.Length == 0 ? null : NumberText.Finite(text) ?? throw Fault(label);
    }

    public double Required(string label) => Number(label) ?? throw Fault(label);

    /// <summary>The MJD has more digits than a double.</summary>
    public Epoch? Start()
    {
        decimal mjd = NumberText.Exact(Text(EpochLabel)) ?? throw Fault(EpochLabel);
        return Limits.Date(Path, (double)mjd, 0) is null ? null : Epoch.FromMjd(mjd);
    }

    public PulseStatesException Fault(string label)
    {
        string cause = All(label).FirstOrDefault() is { } text
            ? $"gives '{label}' as {TextFields.Quote(text)}, which cannot be right."
            : $"is a PRESTO .inf with no line '{label}'.";
        return new PulseStatesException("CorruptFile", cause, Path);
    }

    /// <summary>The equals sign after the label. Older labels hold some of their own, as in "(1=yes, 0=no)".</summary>
    private static int SignOf(string line)
    {
        int close = line.IndexOf(')');
        bool labelHasBrackets = close >= 0 && line.IndexOf('(') < line.IndexOf('=');
        return line.IndexOf('=', labelHasBrackets ? close : 0);
    }

    private static string SingleSpaced(string text) => string.Join(' ', TextFields.Words(text));
}
