using System.Text.Json;
using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Formats.Input;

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
/// <param name="Id">Names its record and its report.</param>
/// <param name="Setup">Telescope, receiver and back end.</param>
internal sealed record ObservationEntry(
    string Id, string Name, string Source, string Setup, double Frequency, double Bandwidth, decimal? StartMjd, double Duration, int PulseCount, FileStamp[] Files)
{
    public static ObservationEntry Of(PulseObservation observation, Recipe recipe)
    {
        FileStamp[] files = [.. observation.Files.Select(path => FileStamp.Of(path) with { Path = recipe.Shorten(path) })];

        // The hash keeps apart files of one name in different folders.
        string plain = string.Concat(observation.Name.Take(80).Select(c => char.IsAsciiLetterOrDigit(c) || c is '+' or '-' ? c : '_')).TrimStart('-', '+', '_');
        string id = $"{(plain.Length > 0 ? plain : "pulses")}-{Disk.HashOfText(files.FirstOrDefault()?.Path ?? "")[..8]}";
        string setup = $"{observation.Telescope} {observation.Header.Frontend} {observation.Header.Backend}".Trim();
        return new ObservationEntry(
            id, observation.Name, observation.Source, setup, observation.Frequency, observation.Bandwidth, observation.StartMjd, observation.Duration, observation.PulseCount, files);
    }

    public bool IsUnchanged(ObservationEntry earlier) => PulseCount == earlier.PulseCount && StartMjd == earlier.StartMjd && Files.SequenceEqual(earlier.Files);

    public string Hash() => Disk.HashOfText(JsonSerializer.Serialize(this));

    /// <summary>Whether the two hold some of the same pulses, whatever their files are called.</summary>
    public bool Overlaps(ObservationEntry other) =>
        (double?)((other.StartMjd - StartMjd) * 86400) is { } later && later < Duration - 1e-4 && -later < other.Duration - 1e-4
        && Math.Abs(Frequency - other.Frequency) <= (Bandwidth + other.Bandwidth) / 4
        && Source.Equals(other.Source, StringComparison.OrdinalIgnoreCase) && Setup == other.Setup;
}
