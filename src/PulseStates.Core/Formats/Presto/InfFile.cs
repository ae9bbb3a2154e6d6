using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Presto;

/// <summary>A PRESTO .inf file: lines of a label, an equals sign and a value.</summary>
internal sealed class InfFile
{
    private readonly List<(string Label, string Value)> _lines = [];

    public InfFile(string path)
    {
        Path = path;
        foreach (string line in TextFile.ReadAll(path).Split('\n'))
        {
            // Older labels hold equals signs of their own, as in "(1=yes, 0=no)".
            int sign = line.IndexOf('=', line.IndexOf(')') is var close && close >= 0 && line.IndexOf('(') < line.IndexOf('=') ? close : 0);
            if (sign > 0)
            {
                _lines.Add((string.Join(' ', TextFields.Words(line[..sign])), string.Join(' ', TextFields.Words(line[(sign + 1)..]))));
            }
        }
    }

    public string Path { get; }

    public static bool Recognizes(string text) => text.Contains("without", StringComparison.OrdinalIgnoreCase)
        && string.Join(' ', TextFields.Words(text)).Contains("Data file name without suffix", StringComparison.OrdinalIgnoreCase);

    /// <summary>The values of all lines whose labels start so.</summary>
    public IEnumerable<string> All(string label) => _lines.Where(line => line.Label.StartsWith(label, StringComparison.OrdinalIgnoreCase)).Select(line => line.Value);

    public string Text(string label) => All(label).FirstOrDefault() is { } text && text.ToUpperInvariant() is not ("UNSET" or "UNKNOWN") ? text : "";

    public double? Number(string label) => Text(label) is { Length: > 0 } text ? NumberText.Finite(text) ?? throw Fault(label) : null;

    public double Required(string label) => Number(label) ?? throw Fault(label);

    /// <summary>The MJD has more digits than a double.</summary>
    public Epoch? Start()
    {
        decimal mjd = NumberText.Exact(Text("Epoch of observation")) ?? throw Fault("Epoch of observation");
        return Limits.Date(Path, (double)mjd, 0) is null ? null : Epoch.FromMjd(mjd);
    }

    public PulseStatesException Fault(string label) => new(
        "CorruptFile", All(label).FirstOrDefault() is { } text ? $"gives '{label}' as {TextFields.Quote(text)}, which cannot be right." : $"is a PRESTO .inf with no line '{label}'.", Path);
}
