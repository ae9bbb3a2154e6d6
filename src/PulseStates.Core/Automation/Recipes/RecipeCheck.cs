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
            if (setting.Value is RecipeScript && !allowScript)
            {
                faults.Add(setting.Line, $"{setting.Key.Spelling} is code that would run with your rights. Pass -AllowScript if you trust this recipe.");
            }
            else if (setting is { Key.Name: "FrequencyRange", Value: double[] edges } && (edges.Length % 2 != 0 || !edges.All(double.IsFinite)))
            {
                faults.Add(setting.Line, "frequencyRange takes pairs of edges in MHz, such as [790, 800, 850, 855].");
            }
            else if (setting is { Key.Name: "Channel", Value: int[] channels } && channels.Min() < 0)
            {
                faults.Add(setting.Line, "channel counts from 0.");
            }
        }

        // With nothing piped in, a command binds and checks its settings and does no work.
        foreach (RecipeStep step in steps.Prepend(recipe.Source).Where(step => step.Settings.Length > 0))
        {
            Try(shell, step, step == recipe.Source && recipe.Inputs.Length == 0 ? null : [], context);
        }

        if (recipe.Site is { } site && !Regex.IsMatch(site, SiteCodes.Pattern))
        {
            faults.Add(lineOf("Site"), $"site is a tempo2 code such as gbt, not '{site}'.");
        }

        if (File.Exists(recipe.Output))
        {
            faults.Add(lineOf("Output"), $"output is a folder, and {recipe.Output} is a file.");
        }
        else if (recipe.Inputs.Any(input => RecipePaths.Full(recipe.Folder, input) == recipe.Output))
        {
            faults.Add(lineOf("Output"), "output is also the input folder, so the results would be read as data. Give another.");
        }
    }

    private void Try(IRecipeShell shell, RecipeStep step, object[]? input, RunContext context)
    {
        foreach (PulseStatesException refusal in shell.Run([step], input, context.Quiet()).Errors)
        {
            faults.Add(step, refusal);
        }
    }
}
