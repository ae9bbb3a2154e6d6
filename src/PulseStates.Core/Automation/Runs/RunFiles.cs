using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Training;
using PulseStates.Core.Storage;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Automation.Runs;

/// <summary>The files of a whole run. They are written afresh from the records, so no line can stand twice.</summary>
internal static class RunFiles
{
    private const string Format = "PulseStates run record";
    private const int FormatVersion = 1;

    /// <param name="inputErrors">Of files that joined no observation.</param>
    public static void Write(Recipe recipe, LedgerLine[] lines, PulseStatesException[] inputErrors, RunContext context)
    {
        var output = new OutputFolder(recipe.Output);
        TrainingFolder? training = TrainingFolder.Of(recipe);
        if (training is not null)
        {
            new ModelShelf(recipe).Publish(training, context);
        }

        output.WriteText(OutputFolder.TimName, TimFile.Text(output[OutputFolder.TimName], TimLines(lines), context));
        output.WriteText(OutputFolder.RunName, RunText(recipe, training, lines, inputErrors));

        // Last, because a spreadsheet on Windows locks the file that it shows.
        output.WriteText(OutputFolder.SummaryName, SummaryCsv.Text(lines, inputErrors, training?.ReadPlan()));
    }

    public static RunIndex ReadIndex(OutputFolder output) =>
        StoredJson.ReadRecord<RunIndex>(output[OutputFolder.RunName], Format, FormatVersion);

    /// <summary>The results of a sweep over k share one arrival time.</summary>
    private static IEnumerable<string> TimLines(LedgerLine[] lines) =>
        lines.SelectMany(line => line.Toas).Select(toa => toa.TimLine).OfType<string>().DistinctBy(TimLine.Key);

    private static string RunText(
        Recipe recipe, TrainingFolder? training, LedgerLine[] lines, PulseStatesException[] inputErrors)
    {
        var record = new
        {
            Version = StoredJson.ModuleVersion,
            Recipe = recipe.Path,
            Settings = RecipeSettings.ToJson(recipe),
            Sha256 = recipe.Files.ToDictionary(file => file.Key.Spelling, file => ((RecipeFile)file.Value).Sha256),
            Training = training?.Number,
            Observations = lines.Select(line => new
            {
                line.Observation.Id,
                line.Observation.Name,
                line.Status,
                line.Record?.Version,
                line.Record?.Finished,
                line.Report,
                line.Observation.Files,
                line.Errors,
            }),
            Errors = inputErrors.Select(error => error.Message),
        };
        return StoredJson.WriteRecord(record, Format, FormatVersion);
    }
}

/// <summary>The part of run.json that tells which records count.</summary>
/// <param name="Training">The number of the model's folder; null if the run trained none.</param>
internal sealed record RunIndex(RunIndex.Line[] Observations, int? Training = null)
{
    internal sealed record Line(string Id, ObservationStatus Status);
}
