using System.Globalization;
using System.Text.RegularExpressions;
using PulseStates.Core.Timing;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Finds the settings that cannot work for any observation, before one is read.</summary>
/// <param name="lineOf">The line of a top-level key.</param>
internal sealed class RecipeCheck(Recipe recipe, RecipeFaults faults, Func<string, int> lineOf)
{
    public void Run(IRecipeShell shell, bool allowScript, RunContext context)
    {
        RecipeStep[] steps = [.. recipe.PreparationSteps.Append(recipe.Clustering).OfType<RecipeStep>()];
        foreach (RecipeSetting setting in steps.SelectMany(step => step.Settings))
        {
            Note(setting.Line, FaultOf(setting, allowScript));
        }

        foreach (RecipeStep step in steps.Prepend(recipe.Source).Where(step => step.Settings.Length > 0))
        {
            TryWithoutData(shell, step, context);
        }

        // These commands cannot be called before there is something to give them.
        RecipeStep?[] later = [recipe.Training?.Section, .. recipe.Plots, .. recipe.Archives];
        foreach (RecipeSetting setting in later.SelectMany(step => step?.Settings ?? []))
        {
            Note(setting.Line, RangeFault(setting) ?? ProductFault(setting));
        }

        Note(lineOf("Site"), SiteFault());
        Note(lineOf("Output"), OutputFault());
    }

    private static string? FaultOf(RecipeSetting setting, bool allowScript) => (setting.Key.Name, setting.Value) switch
    {
        (_, RecipeScript) when !allowScript =>
            "scriptBlock is code that would run with your rights. Pass -AllowScript if you trust this recipe.",
        ("FrequencyRange", double[] edges) when edges.Length % 2 != 0 || !edges.All(double.IsFinite) =>
            "frequencyRange takes pairs of edges in MHz, such as [790, 800, 850, 855].",
        ("Channel", int[] channels) when channels.Min() < 0 => "channel counts from 0.",
        _ => null,
    };

    private static string? RangeFault(RecipeSetting setting)
    {
        if (setting.Key.Range is not var (least, greatest) || setting.Value is not IConvertible number)
        {
            return null;
        }

        double value = number.ToDouble(CultureInfo.InvariantCulture);
        return value >= least && value <= greatest
            ? null
            : Invariant($"{setting.Key.Spelling} must be from {least} to {greatest}, not {value}.");
    }

    /// <summary>A picture or an archive that this recipe's steps leave nothing to make of.</summary>
    private string? ProductFault(RecipeSetting setting)
    {
        bool hasClustering = recipe.Clustering is not null;
        bool hasStates = recipe.Measurement.Command == RecipeSchema.ClusterTiming;
        string? need = setting.Value switch
        {
            PlotKind.PulseFit or PlotKind.Features3D or PlotKind.Pairs or PlotKind.Ridge when !hasClustering =>
                "clustering",
            PlotKind.ClusterProfiles or PlotKind.ClusterOffsets or PlotKind.ErrorCurve when !hasStates =>
                "clustering or a model",
            ArchiveContent.States when !hasStates => "clustering or a model",
            PlotKind.ModelTest when recipe.Training is null => "train",
            PlotKind.TwoStates => "Get-TwoStatePrecision",
            _ => null,
        };
        return need is null ? null : $"{setting.Value} needs {need}, which this recipe does not have.";
    }

    private string? SiteFault() => recipe.Site is null || Regex.IsMatch(recipe.Site, SiteCodes.Pattern)
        ? null
        : $"site is a tempo2 code such as gbt, not '{recipe.Site}'.";

    private string? OutputFault()
    {
        if (File.Exists(recipe.Output))
        {
            return $"output is a folder, and {recipe.Output} is a file.";
        }

        return recipe.Inputs.Any(input => RecipePaths.Full(recipe.Folder, input) == recipe.Output)
            ? "output is also the input folder, so the results would be read as data. Give another."
            : null;
    }

    /// <summary>With nothing piped in, a command binds and checks its settings and does no work.</summary>
    private void TryWithoutData(IRecipeShell shell, RecipeStep step, RunContext context)
    {
        bool takesInput = step.Command != RecipeSection.Simulation.Command;
        foreach (PulseStatesException refusal in shell.Run([step], takesInput ? [] : null, context.Quiet()).Errors)
        {
            faults.Add(step, refusal);
        }
    }

    private void Note(int line, string? fault)
    {
        if (fault is not null)
        {
            faults.Add(line, fault);
        }
    }
}
