using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Core.Automation.Runs;

internal enum ObservationStatus
{
    Done,
    Failed,

    /// <summary>Not yet timed as its files and the settings now stand.</summary>
    Pending,

    /// <summary>Timed with these settings, and its files have since gone.</summary>
    Kept,
}

internal sealed record LedgerLine(ObservationEntry Observation, ObservationStatus Status, ObservationRecord? Record, string? Report);

/// <summary>Sets the records of earlier runs against the input as it is now: which results hold, and what is left to do.</summary>
/// <param name="settings">The hash of the recipe's settings.</param>
internal sealed class Ledger(Recipe recipe, string settings, InputSurvey survey, RunContext context)
{
    private readonly OutputFolder _output = new(recipe.Output);
    private readonly Dictionary<string, ObservationRecord> _records = new OutputFolder(recipe.Output).ReadRecords(context);

    public InputSurvey Survey => survey;

    /// <summary>The record of this observation's files and these settings, if there is one.</summary>
    public ObservationRecord? RecordOf(ObservationEntry entry) =>
        _records.TryGetValue(entry.Id, out ObservationRecord? record) && record.Settings == settings && entry.IsUnchanged(record.Observation) ? record : null;

    /// <summary>What is new or changed, what failed, and what has lost its report. Says what is doubtful about these alone.</summary>
    public FoundObservation[] ToDo(bool force)
    {
        ILookup<bool, FoundObservation> isDone = survey.Observations.ToLookup(
            found => !force && RecordOf(found.Entry) is { Errors: [] } && (!recipe.WritesReports || ReportOf(found.Entry) is not null));
        foreach (string warning in survey.Warnings.Except(isDone[true].SelectMany(found => found.Observation.Warnings)))
        {
            context.Warn(warning);
        }

        context.Verbose(Invariant($"{recipe.Path}: {isDone[true].Count()} of {survey.Observations.Length} observations are already done."));
        return [.. isDone[false]];
    }

    public void Add(ObservationRecord record) => _records[record.Observation.Id] = record;

    /// <summary>Writes toas.tim, summary.csv and run.json. The caller holds the folder's lock.</summary>
    public void Publish()
    {
        var lines = new List<LedgerLine>();
        foreach (ObservationEntry entry in survey.Observations.Select(found => found.Entry))
        {
            ObservationRecord? record = RecordOf(entry);
            ObservationStatus status = record is null ? ObservationStatus.Pending : record.Errors.Length > 0 ? ObservationStatus.Failed : ObservationStatus.Done;
            lines.Add(new LedgerLine(entry, status, record, record is null ? null : ReportOf(entry)));
        }

        lines.AddRange(Absent([.. lines]));
        RunFiles.Write(recipe, _output, [.. lines.OrderBy(line => line.Observation.StartMjd).ThenBy(line => line.Observation.Id, StringComparer.Ordinal)], survey.Errors);
    }

    /// <summary>Judges the records of observations that the input no longer holds, and gives those that still count.</summary>
    private IEnumerable<LedgerLine> Absent(LedgerLine[] present)
    {
        string published = _output.ReadText(OutputFolder.TimName);
        ILookup<string, LedgerLine> holders = present.SelectMany(line => line.Observation.Files, (line, file) => (file.Path, line)).ToLookup(pair => pair.Path, pair => pair.line);
        foreach (ObservationRecord record in _records.Values.ExceptBy(present.Select(line => line.Observation.Id), record => record.Observation.Id).ToArray())
        {
            ObservationEntry old = record.Observation;
            bool hasGone = old.Files.Length > 0 && !old.Files.Any(file => File.Exists(Path.Combine(recipe.Folder, file.Path)));
            LedgerLine? heir = old.Files.SelectMany(file => holders[file.Path]).FirstOrDefault() ?? Array.Find(present, line => hasGone && line.Observation.Overlaps(old));
            if (heir is { Record.Toas.Length: > 0 } || record.Toas.Length == 0)
            {
                _output.Forget(old.Id);
                _records.Remove(old.Id);
            }
            else if (heir is null && hasGone && record.Settings == settings)
            {
                yield return new LedgerLine(old, ObservationStatus.Kept, record, ReportOf(old));
            }
            else if (heir is null && record.Toas.Any(toa => toa.TimLine is { } line && published.Contains(line, StringComparison.Ordinal)))
            {
                string reason = hasGone ? "its files have gone and it was timed with other settings" : "the input no longer gives it";
                context.Warn($"{old.Name}: leaves {OutputFolder.TimName}, since {reason}. Its result stays in {_output.Records}.");
            }
        }
    }

    private string? ReportOf(ObservationEntry entry) => OutputFolder.ReportName(entry.Id) is var name && File.Exists(_output[name]) ? name : null;
}
