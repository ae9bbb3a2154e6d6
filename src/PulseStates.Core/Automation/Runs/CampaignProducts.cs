using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Training;
using PulseStates.Core.Formats;
using PulseStates.Core.Plotting.Report;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Runs;

/// <summary>campaign.html and the plots of all the days together. They are drawn from the records alone.</summary>
internal sealed class CampaignProducts(Recipe recipe, IRecipeShell shell)
{
    private readonly OutputFolder _output = new(recipe.Output);
    private readonly RecipeStep[] _plots = Array.FindAll(recipe.Plots, plot => ProductFiles.IsOfCampaign(plot, recipe));

    private string PagePath => _output[OutputFolder.CampaignName];

    /// <summary>Draws them unless they already show these lines. Gives the errors.</summary>
    /// <param name="inputErrors">Of files that joined no observation.</param>
    public List<PulseStatesException> Write(LedgerLine[] lines, PulseStatesException[] inputErrors, RunContext context)
    {
        List<PulseStatesException> errors = [];
        bool isCampaign = lines.Length > 1 || recipe.Training is not null;
        bool wantsPage = recipe.Reports == ReportChoice.Campaign || (recipe.Reports == ReportChoice.All && isCampaign);
        string drawn = _output.ReadText(OutputFolder.DrawnName);
        if (!wantsPage && _plots.Length == 0 && drawn.Length == 0)
        {
            return errors;
        }

        Campaign campaign = CampaignOf(lines, inputErrors);
        RecipeStep[] plots = Array.FindAll(_plots, plot => SubjectsOf(plot, campaign).Length > 0);
        string[] paths = [.. plots.Select(PathOf), .. wantsPage ? [PagePath] : Array.Empty<string>()];
        string digest = Digest(paths);
        if (drawn == digest && paths.All(File.Exists))
        {
            return errors;
        }

        OutputFolder.TryDraw(PagePath, errors, () => ReplacePage(wantsPage ? campaign : null, context));
        foreach (RecipeStep plot in plots)
        {
            OutputFolder.TryDraw(PathOf(plot), errors, () => errors.AddRange(Draw(plot, campaign, context)));
        }

        if (errors.Count == 0)
        {
            _output.WriteText(OutputFolder.DrawnName, digest);
        }

        return errors;
    }

    private static object[] SubjectsOf(RecipeStep plot, Campaign campaign) => plot["Kind"] switch
    {
        PlotKind.ModelTest => campaign.Test is { PieceCount: > 0 } ? [campaign.Test] : [],
        PlotKind.Template => [campaign.Model!],
        _ => [.. campaign.Toas],
    };

    private Campaign CampaignOf(LedgerLine[] lines, PulseStatesException[] inputErrors)
    {
        IEnumerable<FailedDay> failedDays = lines
            .Where(line => line is { Status: ObservationStatus.Failed, Toas: [] })
            .Select(line => new FailedDay(line.Observation.Name, string.Join(' ', line.Errors)));
        IEnumerable<FailedDay> failedFiles =
            inputErrors.Select(error => new FailedDay(Path.GetFileName(error.Path) ?? "", error.Message));
        TrainingFolder? training = TrainingFolder.Of(recipe);
        var reports = new Dictionary<PulseToa, string?>(ReferenceEqualityComparer.Instance);
        foreach (LedgerLine line in lines)
        {
            foreach (PulseToa toa in ArrivalTimes(line))
            {
                reports[toa] = line.Report;
            }
        }

        return new Campaign([.. reports.Keys])
        {
            ReportOf = toa => reports.GetValueOrDefault(toa),
            Model = recipe.Model,
            Test = training?.ReadTest(),
            Template = TemplateAt(training?.TemplatePath ?? recipe.Template?.Path),
            Failures = [.. failedDays, .. failedFiles],
        };
    }

    /// <summary>The results of a sweep over k share one arrival time.</summary>
    private static IEnumerable<PulseToa> ArrivalTimes(LedgerLine line) =>
        line.Record?.Results().DistinctBy(toa => (toa.Mjd, toa.Frequency, toa.Offset)) ?? [];

    /// <summary>Null if it cannot be read without the recipe's other settings. The page does without it.</summary>
    private static TemplateSource? TemplateAt(string? path)
    {
        try
        {
            return new ArchiveImporter(new ImportOptions { Template = path }, new RunContext()).Template;
        }
        catch (PulseStatesException)
        {
            return null;
        }
    }

    private string PathOf(RecipeStep plot) => _output[ProductFiles.NameOf(plot, _plots, "")];

    /// <summary>Changes when a picture could.</summary>
    private string Digest(string[] paths)
    {
        string settings = RecipeSettings.Hash(recipe) + RecipeSettings.ProductHash(_plots);
        string results = _output.ReadText(OutputFolder.SummaryName);
        return Disk.HashOfText(settings + string.Concat(paths.Select(Path.GetFileName)) + results);
    }

    /// <summary>With null, only takes away a page of earlier results, which must not pass for these.</summary>
    private void ReplacePage(Campaign? campaign, RunContext context)
    {
        if (campaign is not null)
        {
            AtomicFile.WriteText(PagePath, overwrite: true, CampaignReport.Render(campaign, context));
        }
        else if (File.Exists(PagePath))
        {
            Disk.Delete(PagePath);
        }
    }

    private PulseStatesException[] Draw(RecipeStep plot, Campaign campaign, RunContext context) =>
        shell.Run([ProductFiles.Export(plot, PathOf(plot))], SubjectsOf(plot, campaign), context).Errors;
}
