using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Timing;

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

/// <param name="Report">The name of its page, if it has one.</param>
internal sealed record LedgerLine(
    ObservationEntry Observation,
    ObservationStatus Status,
    ObservationRecord? Record,
    string? Report)
{
    public StoredToa[] Toas => Record?.Toas ?? [];

    public string[] Errors => Record?.Errors ?? [];
}

/// <summary>Sets the records of earlier runs against the input: which results hold, and what is left to do.</summary>
internal sealed class Ledger(Recipe recipe, InputSurvey survey, RunContext context)
{
    private readonly string _settings = RecipeSettings.Hash(recipe);
    private readonly OutputFolder _output = new(recipe.Output);
    private readonly ObservationProducts _products = new(recipe);
    private readonly Dictionary<string, ObservationRecord> _records =
        new OutputFolder(recipe.Output).ReadRecords(context);

    public InputSurvey Survey => survey;

    /// <summary>The record of this observation's files and these settings, if there is one.</summary>
    public ObservationRecord? RecordOf(ObservationEntry entry)
    {
        ObservationRecord? record = _records.GetValueOrDefault(entry.Id);
        return record?.Settings == _settings && entry.IsUnchanged(record.Observation) ? record : null;
    }

    /// <summary>What is new, changed or failed, or lacks a file. Says what is doubtful about these alone.</summary>
    public FoundObservation[] ToDo(bool force)
    {
        FoundObservation[] done = force ? [] : Array.FindAll(survey.Observations, found => IsDone(found.Entry));
        foreach (string warning in survey.Warnings.Except(done.SelectMany(found => found.Observation.Warnings)))
        {
            context.Warn(warning);
        }

        int count = survey.Observations.Length;
        context.Verbose(Invariant($"{recipe.Path}: {done.Length} of {count} observations are already done."));
        return [.. survey.Observations.ExceptBy(done.Select(found => found.Entry.Id), found => found.Entry.Id)];
    }

    public void Add(ObservationRecord record) => _records[record.Observation.Id] = record;

    /// <summary>Writes the run's shared files, and gives their lines. The caller holds the folder's lock.</summary>
    public LedgerLine[] Publish()
    {
        LedgerLine[] present = [.. survey.Observations.Select(found => LineOf(found.Entry))];
        LedgerLine[] lines =
        [
            .. present.Concat(SettleAbsent(present))
                .OrderBy(line => line.Observation.StartMjd)
                .ThenBy(line => line.Observation.Id, StringComparer.Ordinal),
        ];
        RunFiles.Write(recipe, lines, survey.Errors, context);
        return lines;
    }

    private bool IsDone(ObservationEntry entry)
    {
        bool hasReport = recipe.Reports != ReportChoice.All || ReportOf(entry) is not null;
        return RecordOf(entry) is { Errors: [] } record && hasReport && _products.AreCurrent(record.Products);
    }

    private LedgerLine LineOf(ObservationEntry entry)
    {
        if (RecordOf(entry) is not { } record)
        {
            return new LedgerLine(entry, ObservationStatus.Pending, null, null);
        }

        ObservationStatus status = record.Errors.Length > 0 ? ObservationStatus.Failed : ObservationStatus.Done;
        return new LedgerLine(entry, status, record, ReportOf(entry));
    }

    /// <summary>Judges the records of what the input no longer holds, and gives those that still count.</summary>
    private List<LedgerLine> SettleAbsent(LedgerLine[] present)
    {
        var kept = new List<LedgerLine>();
        string published = _output.ReadText(OutputFolder.TimName);
        ILookup<string, LedgerLine> holders = present
            .SelectMany(line => line.Observation.Files, (line, file) => (file.Path, Line: line))
            .ToLookup(held => held.Path, held => held.Line);
        foreach (string id in _records.Keys.Except(present.Select(line => line.Observation.Id)).ToArray())
        {
            ObservationRecord record = _records[id];
            ObservationEntry old = record.Observation;
            bool hasGone = old.Files.Length > 0 && !old.Files.Any(file => File.Exists(recipe.Lengthen(file.Path)));

            // Its heir is an observation that holds one of its files now, or its pulses under other names.
            LedgerLine? heir = old.Files.SelectMany(file => holders[file.Path]).FirstOrDefault()
                ?? Array.Find(present, line => hasGone && line.Observation.Overlaps(old));
            if (heir is { Toas.Length: > 0 } || record.Toas.Length == 0)
            {
                _output.Forget(record);
                _records.Remove(id);
            }
            else if (heir is null && hasGone && record.Settings == _settings)
            {
                kept.Add(new LedgerLine(old, ObservationStatus.Kept, record, ReportOf(old)));
            }
            else if (heir is null && StandsIn(published, record))
            {
                WarnOfLeaving(old, hasGone);
            }
        }

        return kept;
    }

    private static bool StandsIn(string timText, ObservationRecord record) => record.Toas
        .Any(toa => toa.TimLine is { } line && timText.Contains(TimLine.Key(line), StringComparison.Ordinal));

    private void WarnOfLeaving(ObservationEntry old, bool hasGone)
    {
        string reason = hasGone
            ? "its files have gone and it was timed with other settings"
            : "the input no longer gives it";
        context.Warn($"{old.Name}: leaves toas.tim, since {reason}. Its result stays in {_output.Records}.");
    }

    private string? ReportOf(ObservationEntry entry)
    {
        string name = OutputFolder.ReportName(entry.Id);
        return File.Exists(_output[name]) ? name : null;
    }
}
