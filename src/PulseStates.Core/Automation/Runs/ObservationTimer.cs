using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Formats;
using PulseStates.Core.Plotting.Report;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Automation.Runs;

/// <summary>An observation's results, and its record as it was saved.</summary>
internal sealed record TimedObservation(ObservationRecord Record, PulseToa[] Toas, PulseStatesException[] Errors);

/// <summary>Takes one observation through a recipe's steps, and writes its report and then its record.</summary>
internal sealed class ObservationTimer(Recipe recipe, IRecipeShell shell)
{
    private readonly OutputFolder _output = new(recipe.Output);

    public string Settings { get; } = RecipeSettings.Hash(recipe);

    public TimedObservation Time(FoundObservation found, RunContext context)
    {
        RunContext own = context.Apart();
        RecipeStep[] clustering = recipe.Clustering is null ? [] : [new RecipeStep("Get-PulseFeature"), recipe.Clustering];
        StepOutput output = shell.Run([.. recipe.PreparationSteps, .. clustering, recipe.Measurement], [found.Observation], own);
        return Save(found, [.. output.Items.Cast<PulseToa>()], output.Errors, own);
    }

    /// <param name="context">Its warnings go into the record.</param>
    public TimedObservation Save(FoundObservation found, PulseToa[] toas, PulseStatesException[] faults, RunContext context)
    {
        List<PulseStatesException> errors = [.. faults];
        if (toas.Length == 0 && errors.Count == 0)
        {
            errors.Add(new PulseStatesException("NoResult", $"gave no arrival time. {context.Warnings.LastOrDefault()}".Trim(), found.Observation.Label));
        }

        ToaRow[] rows = [.. toas.Select(toa => ToaRow.Of(toa, LineOf(toa, errors)))];
        if (toas.Any(toa => toa.Template is null))
        {
            context.Warn($"{found.Observation.Label}: {ConventionalTimer.NoTemplate}");
        }

        WriteReport(found, toas, errors, context);
        PulseStatesException[] distinct = [.. errors.DistinctBy(error => error.Message)];
        var record = new ObservationRecord(
            StoredJson.ModuleVersion,
            Settings,
            DateTime.UtcNow,
            found.Entry,
            rows,
            [.. found.Observation.Warnings.Union(toas.SelectMany(toa => toa.Warnings)).Union(context.Warnings)],
            [.. distinct.Select(error => error.Message)]);
        _output.Save(record);

        // A clustering holds every pulse of its observation, and a campaign's would not fit in memory.
        return new TimedObservation(record, [.. toas.Select(toa => toa is ClusterToa cluster ? cluster with { Clustering = null } : toa)], distinct);
    }

    private string? LineOf(PulseToa toa, List<PulseStatesException> errors)
    {
        try
        {
            return TimLine.Of(toa, recipe.Site);
        }
        catch (PulseStatesException exception)
        {
            errors.Add(exception.ErrorId != "SiteRequired" ? exception : new PulseStatesException(
                exception.ErrorId, $"comes from the telescope '{toa.Telescope}', whose tempo2 code is not known. Give the recipe a site.", exception.Path));
            return null;
        }
    }

    private void WriteReport(FoundObservation found, PulseToa[] toas, List<PulseStatesException> errors, RunContext context)
    {
        string path = _output[OutputFolder.ReportName(found.Entry.Id)];
        try
        {
            // A report of earlier data or settings must not pass for this result's.
            if (File.Exists(path))
            {
                Disk.Delete(path);
            }

            if (recipe.WritesReports && toas.Length > 0)
            {
                AtomicFile.WriteText(path, overwrite: true, PulseReport.Render(toas, context));
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // Whatever befalls the report, the arrival times stand.
            errors.Add(exception as PulseStatesException ?? new PulseStatesException("ReportFailed", $"could not be drawn. {exception.Message}", path, exception));
        }
    }
}
