using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Runs;

/// <summary>All that a run keeps of one observation. The files of the whole run are made from these alone.</summary>
/// <param name="Version">Of the module that timed it.</param>
/// <param name="Settings">The hash of the recipe's settings.</param>
/// <param name="Finished">UTC.</param>
/// <param name="Errors">None if it is done. An observation that failed in part has arrival times as well.</param>
internal sealed record ObservationRecord(
    string Version,
    string Settings,
    DateTime Finished,
    ObservationEntry Observation,
    StoredToa[] Toas,
    string[] Warnings,
    string[] Errors)
{
    private const string Format = "PulseStates observation record";
    private const int FormatVersion = 1;

    /// <summary>Its plots and archives; null if the recipe asked for none.</summary>
    public ProductList? Products { get; init; }

    public static ObservationRecord Read(string path) =>
        StoredJson.ReadRecord<ObservationRecord>(path, Format, FormatVersion);

    /// <summary>Its results. Release 0.1.0 kept their names and warnings only with the observation.</summary>
    public IEnumerable<PulseToa> Results() => Toas.Select(stored => stored.Toa.Name.Length > 0
        ? stored.Toa
        : stored.Toa with { Name = Observation.Name, Source = Observation.Source, Warnings = [.. Warnings] });

    public void Write(string path) =>
        AtomicFile.WriteText(path, overwrite: true, StoredJson.WriteRecord(this, Format, FormatVersion));
}

/// <param name="Settings">The hash of the settings that they were made with.</param>
/// <param name="Files">Relative to the output folder.</param>
internal sealed record ProductList(string Settings, string[] Files);
