using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Core.Automation.Runs;

internal sealed record FoundObservation(PulseObservation Observation, ObservationEntry Entry);

/// <summary>What a recipe's input holds now, from the headers alone.</summary>
/// <param name="Errors">One for each file or wildcard that gave nothing.</param>
internal sealed record InputSurvey(FoundObservation[] Observations, PulseStatesException[] Errors, string[] Warnings)
{
    public static InputSurvey Of(Recipe recipe, IRecipeShell shell, RunContext context)
    {
        var paths = new List<string>();
        var unmatched = new List<PulseStatesException>();
        foreach (string input in recipe.Inputs)
        {
            string[] found = [.. RecipePaths.Expand(recipe.Folder, input).Where(path => path != recipe.Path && !IsOutput(recipe, path))];
            paths.AddRange(found);
            if (found.Length == 0)
            {
                unmatched.Add(new PulseStatesException("FileNotFound", "matches no file.", RecipePaths.Full(recipe.Folder, input)));
            }
        }

        InputSurvey survey = Of(recipe, [.. paths], shell, context);
        return survey with { Errors = [.. unmatched, .. survey.Errors] };
    }

    /// <summary>Of these files only, or of the recipe's simulation.</summary>
    public static InputSurvey Of(Recipe recipe, string[] paths, IRecipeShell shell, RunContext context)
    {
        if (recipe.Inputs.Length > 0 && paths.Length == 0)
        {
            return new InputSurvey([], [], []);
        }

        RunContext unheard = context.Unheard();
        StepOutput output = shell.Run([paths.Length > 0 ? recipe.Source.With("LiteralPath", paths) : recipe.Source], null, unheard);
        return new InputSurvey([.. output.Items.Cast<PulseObservation>().Select(observation => Describe(observation, recipe, shell))], output.Errors, unheard.Warnings);
    }

    private static bool IsOutput(Recipe recipe, string path) =>
        path == recipe.Output || (Path.GetDirectoryName(path) is { } parent && (parent == new OutputFolder(recipe.Output).Records || (parent == recipe.Output
            && (Path.GetExtension(path) == ".html" || Path.GetFileName(path) is OutputFolder.TimName or OutputFolder.SummaryName or OutputFolder.RunName or "records" or "slurm"))));

    /// <summary>The command in its report imports this observation alone, and the skipped files are those that lie beside it.</summary>
    private static FoundObservation Describe(PulseObservation observation, Recipe recipe, IRecipeShell shell)
    {
        if (observation.Files.Length > 0)
        {
            HashSet<string?> folders = [.. observation.Files.Select(Path.GetDirectoryName)];
            observation = observation with
            {
                Commands = [shell.TextOf(recipe.Source.With("LiteralPath", observation.Files))],
                SkippedFiles = [.. observation.SkippedFiles.Where(text => folders.Any(folder => text.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal)))],
            };
        }

        return new FoundObservation(observation, ObservationEntry.Of(observation, recipe));
    }
}
