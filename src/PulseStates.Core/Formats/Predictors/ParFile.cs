using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Predictors;

/// <summary>
/// The little that is used of a TEMPO or tempo2 ephemeris. Its spin is barycentric, so it is no predictor.
/// </summary>
internal sealed class ParFile
{
    private const double JulianDateOfMjdZero = 2400000.5;

    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);

    public ParFile(string path, IEnumerable<string> lines)
    {
        Path = path;
        foreach (string line in lines)
        {
            // What follows the value is a fit flag, an error, or both.
            if (TextFields.Words(line.Replace('=', ' ')) is [var key, var value, ..])
            {
                _values[key] = value;
            }
        }
    }

    public string Path { get; }

    public string Source => Text("PSRJ", "PSR", "PSRB") ?? "";

    public double? DispersionMeasure => Limits.CheckDispersionMeasure(Path, Number("DM"));

    public static bool Recognizes(string text)
    {
        var par = new ParFile("", text.Split('\n', '\r'));
        bool hasTypicalKey = par.Text("PSRJ", "PSR", "PSRB", "RAJ", "PEPOCH", "DM") is not null;
        bool HasNumber(string key) => NumberText.Finite(par.Text(key)) is not null;
        bool hasSpinOrDm = Array.Exists(["F0", "P0", "F", "P", "DM"], HasNumber);
        return hasTypicalKey && hasSpinOrDm;
    }

    /// <summary>
    /// The barycentric period in seconds, slowed down to the date if there is one; null if none is given.
    /// </summary>
    public double? Period(Epoch? date)
    {
        double elapsed = SecondsSinceReference(date);
        double? period = Number("F0", "F") is { } frequency
            ? 1 / (frequency + Derivative("F1") * elapsed)
            : Number("P0", "P") + Derivative("P1") * elapsed;
        bool isSound = period is null || Limits.IsPeriod(period.Value);
        return isSound ? period : throw Corrupt($"gives a period of {period} s.");
    }

    /// <summary>From PEPOCH, which may be a Julian date; 0 if either is unknown.</summary>
    private double SecondsSinceReference(Epoch? date)
    {
        if (date is not { } now || Number("PEPOCH") is not { } reference)
        {
            return 0;
        }

        double referenceMjd = reference > 2.4e6 ? reference - JulianDateOfMjdZero : reference;
        return ((double)now.Mjd - referenceMjd) * Epoch.SecondsPerDay;
    }

    /// <summary>TEMPO reads a derivative that is too large to be true in units of 1e-15.</summary>
    private double Derivative(string key)
    {
        double value = Number(key) ?? 0;
        return Math.Abs(value) > 1e-7 ? value * 1e-15 : value;
    }

    /// <summary>The value of the first of these keys that is there.</summary>
    private string? Text(params string[] keys) =>
        keys.Select(_values.GetValueOrDefault).FirstOrDefault(value => value is not null);

    private double? Number(params string[] keys)
    {
        if (Text(keys) is not { } text)
        {
            return null;
        }

        string quoted = TextFields.Quote(text);
        return NumberText.Finite(text) ?? throw Corrupt($"gives {keys[0]} as {quoted}, which is not a number.");
    }

    private PulseStatesException Corrupt(FormattableString cause) => new("CorruptFile", Invariant(cause), Path);
}
