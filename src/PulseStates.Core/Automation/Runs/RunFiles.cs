using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Automation.Runs;

/// <summary>The three files that a run gives its user. They are written afresh from the records, so no line can stand twice.</summary>
internal static class RunFiles
{
    private const string Format = "PulseStates run record";

    /// <param name="inputErrors">Of files that joined no observation.</param>
    public static void Write(Recipe recipe, OutputFolder output, LedgerLine[] lines, PulseStatesException[] inputErrors)
    {
        // The results of a sweep over k share one arrival time.
        IEnumerable<string> toas = lines.SelectMany(line => line.Record?.Toas ?? []).Select(toa => toa.TimLine).OfType<string>().DistinctBy(TimLine.Key);
        output.WriteText(OutputFolder.TimName, TimFile.Header + string.Concat(toas.Select(line => line + "\n")));
        output.WriteText(OutputFolder.RunName, StoredJson.WriteRecord(new
        {
            Version = StoredJson.ModuleVersion,
            Recipe = recipe.Path,
            Settings = RecipeSettings.ToJson(recipe),
            Sha256 = recipe.Files.ToDictionary(setting => setting.Key.Spelling, setting => ((RecipeFile)setting.Value).Sha256),
            Observations = lines.Select(line => new
            {
                line.Observation.Id,
                line.Observation.Name,
                line.Status,
                line.Record?.Version,
                line.Record?.Finished,
                line.Report,
                line.Observation.Files,
                Errors = line.Record?.Errors ?? [],
            }),
            Errors = inputErrors.Select(error => error.Message),
        }, Format, 1));

        // Last, because a spreadsheet on Windows locks the file that it shows.
        output.WriteText(OutputFolder.SummaryName, SummaryCsv.Text(lines, inputErrors));
    }
}
