using System.Globalization;
using System.Text.Json;
using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Runs;

/// <summary>An input file as a run found it.</summary>
/// <param name="Path">Relative to the recipe's folder if it lies under it.</param>
/// <param name="Modified">UTC.</param>
internal sealed record FileStamp(string Path, long Size, DateTime Modified)
{
    /// <summary>A link has the size and time of its target; a file that has gone has size -1.</summary>
    public static FileStamp Of(string path) => new FileInfo(InputFile.Resolve(path)) is { Exists: true } file
        ? new FileStamp(path, file.Length, file.LastWriteTimeUtc)
        : new FileStamp(path, -1, default);
}

/// <summary>What tells an observation from the others, and from an earlier state of itself.</summary>
/// <param name="Id">Names its record, its report, its plots and its archives.</param>
/// <param name="Setup">Telescope, receiver and back end.</param>
internal sealed record ObservationEntry(
    string Id,
    string Name,
    string Source,
    string Setup,
    double Frequency,
    double Bandwidth,
    decimal? StartMjd,
    double Duration,
    int PulseCount,
    FileStamp[] Files)
{
    private const int LongestName = 80;

    /// <summary>Seconds by which two observations may seem to overlap through the rounding of their times.</summary>
    private const double TimeTolerance = 1e-4;

    /// <param name="index">Its place among the input's observations.</param>
    public static ObservationEntry Of(PulseObservation observation, int index, Recipe recipe)
    {
        FileStamp[] files =
            [.. observation.Files.Select(path => FileStamp.Of(path) with { Path = recipe.Shorten(path) })];

        // The days of a simulation have no files, and only their order tells them apart.
        string day = index == 0 ? "" : index.ToString(CultureInfo.InvariantCulture);
        return new ObservationEntry(
            IdOf(observation.Name, files.FirstOrDefault()?.Path ?? day),
            observation.Name,
            observation.Source,
            $"{observation.Telescope} {observation.Header.Frontend} {observation.Header.Backend}".Trim(),
            observation.Frequency,
            observation.Bandwidth,
            observation.StartMjd,
            observation.Duration,
            observation.PulseCount,
            files);
    }

    public bool IsUnchanged(ObservationEntry earlier) =>
        PulseCount == earlier.PulseCount && StartMjd == earlier.StartMjd && Files.SequenceEqual(earlier.Files);

    public string Hash() => Disk.HashOfText(JsonSerializer.Serialize(this));

    /// <summary>Whether the two hold some of the same pulses, whatever their files are called.</summary>
    public bool Overlaps(ObservationEntry other)
    {
        double? secondsLater = (double?)(other.StartMjd - StartMjd) * Epoch.SecondsPerDay;
        bool sharesTime = secondsLater < Duration - TimeTolerance && -secondsLater < other.Duration - TimeTolerance;
        bool sharesBand = Math.Abs(Frequency - other.Frequency) <= (Bandwidth + other.Bandwidth) / 4;
        bool sharesSource = Source.Equals(other.Source, StringComparison.OrdinalIgnoreCase);
        return sharesTime && sharesBand && sharesSource && Setup == other.Setup;
    }

    /// <summary>A safe file name. The hash of the origin keeps apart files of one name in different folders.</summary>
    private static string IdOf(string name, string origin)
    {
        static char Safe(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' ? letter : '_';
        string plain = string.Concat(name.Take(LongestName).Select(Safe)).TrimStart('-', '+', '_');
        return $"{(plain.Length > 0 ? plain : "pulses")}-{Disk.HashOfText(origin)[..8]}";
    }
}
