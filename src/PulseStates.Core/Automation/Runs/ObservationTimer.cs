using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Formats;
using PulseStates.Core.Plotting.Report;
using PulseStates.Core.Storage;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Automation.Runs;

/// <summary>An observation's results, and its record as it was saved.</summary>
internal sealed record TimedObservation(ObservationRecord Record, PulseToa[] Toas, PulseStatesException[] Errors)
{
    /// <summary>As a cmdlet writes them.</summary>
    public IEnumerable<object> Items => Toas.Concat<object>(Errors);
}

/// <summary>Takes one observation through a recipe's steps. It writes its files first, and its record last.</summary>
internal sealed class ObservationTimer(Recipe recipe, IRecipeShell shell)
{
    private readonly OutputFolder _output = new(recipe.Output);
    private readonly ObservationProducts _products = new(recipe);
    private readonly string _settings = RecipeSettings.Hash(recipe);

    public TimedObservation Time(FoundObservation found, RunContext context)
    {
        RunContext own = context.Apart();
        found = found.Settled(recipe, own);
        StepOutput output = shell.Run([.. recipe.PreparationSteps, .. recipe.TimingSteps], [found.Observation], own);
        return Save(found, [.. output.Items.Cast<PulseToa>()], output.Errors, own);
    }

    /// <param name="context">Its warnings go into the record.</param>
    public TimedObservation Save(
        FoundObservation found, PulseToa[] toas, PulseStatesException[] faults, RunContext context)
    {
        List<PulseStatesException> errors = [.. faults];
        NoteDoubts(found.Observation, toas, errors, context);
        StoredToa[] stored = [.. toas.Select(toa => StoredToa.Of(toa, LineOf(toa, errors, context)))];
        WriteReport(found.Entry, toas, errors, context);
        ProductList? products = _products.Write(found, toas, shell, errors, context);

        PulseStatesException[] distinct = [.. errors.DistinctBy(error => error.Message)];
        IEnumerable<string> warnings = found.Observation.Warnings.Union(toas.SelectMany(toa => toa.Warnings));
        var record = new ObservationRecord(
            StoredJson.ModuleVersion,
            _settings,
            DateTime.UtcNow,
            found.Entry,
            stored,
            [.. warnings.Union(context.Warnings)],
            [.. distinct.Select(error => error.Message)])
        {
            Products = products,
        };
        _output.Save(record);
        return new TimedObservation(record, Array.ConvertAll(toas, WithoutPulses), distinct);
    }

    /// <summary>A clustering holds every pulse of its observation, and a campaign's would not fit in memory.</summary>
    private static PulseToa WithoutPulses(PulseToa toa) =>
        toa is ClusterToa clustered ? clustered with { Clustering = null } : toa;

    private static void NoteDoubts(
        PulseObservation observation, PulseToa[] toas, List<PulseStatesException> errors, RunContext context)
    {
        if (toas.Length == 0 && errors.Count == 0)
        {
            string message = $"gave no arrival time. {context.Warnings.LastOrDefault()}".Trim();
            errors.Add(new PulseStatesException("NoResult", message, observation.Label));
        }

        if (toas.Any(toa => toa.Template is null))
        {
            context.Warn($"{observation.Label}: {ConventionalTimer.NoTemplate}");
        }
    }

    private string? LineOf(PulseToa toa, List<PulseStatesException> errors, RunContext context)
    {
        try
        {
            return TimLine.Of(toa, recipe.Site, context.Warn);
        }
        catch (PulseStatesException exception) when (exception.ErrorId == "SiteRequired")
        {
            string cause = $"comes from the telescope '{toa.Telescope}', whose tempo2 code is not known.";
            errors.Add(new PulseStatesException(exception.ErrorId, $"{cause} Give the recipe a site.", exception.Path));
        }
        catch (PulseStatesException exception)
        {
            errors.Add(exception);
        }

        return null;
    }

    private void WriteReport(
        ObservationEntry entry, PulseToa[] toas, List<PulseStatesException> errors, RunContext context)
    {
        string path = _output[OutputFolder.ReportName(entry.Id)];
        OutputFolder.TryDraw(path, errors, () =>
        {
            // A report of earlier data or settings must not pass for this result's.
            if (File.Exists(path))
            {
                Disk.Delete(path);
            }

            if (recipe.Reports == ReportChoice.All && toas.Length > 0)
            {
                AtomicFile.WriteText(path, overwrite: true, PulseReport.Render(toas, context));
            }
        });
    }
}
