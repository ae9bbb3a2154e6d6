using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Automation.Runs;

internal sealed record FoundObservation(PulseObservation Observation, ObservationEntry Entry)
{
    /// <summary>With its row layout settled. That reads pulses, so a survey leaves it until they are needed.</summary>
    public FoundObservation Settled(Recipe recipe, RunContext context)
    {
        RowLayout asked = recipe.Source["RowLayout"] as RowLayout? ?? RowLayout.Auto;
        return recipe.IsSimulation ? this : this with { Observation = RowLayouts.Decide(Observation, asked, context) };
    }
}

/// <summary>What a recipe's input holds now, from the headers alone.</summary>
/// <param name="Errors">One for each file or wildcard that gave nothing.</param>
internal sealed record InputSurvey(FoundObservation[] Observations, PulseStatesException[] Errors, string[] Warnings)
{
    public static InputSurvey Of(Recipe recipe, IRecipeShell shell, RunContext context)
    {
        var output = new OutputFolder(recipe.Output);
        var paths = new List<string>();
        var unmatched = new List<PulseStatesException>();
        foreach (string input in recipe.Inputs)
        {
            string[] matches = RecipePaths.Expand(recipe.Folder, input);
            string[] data = Array.FindAll(matches, path => path != recipe.Path && !output.IsOwn(path));
            paths.AddRange(data);
            if (data.Length == 0)
            {
                string full = RecipePaths.Full(recipe.Folder, input);
                unmatched.Add(new PulseStatesException("FileNotFound", "matches no file.", full));
            }
        }

        InputSurvey survey = Of(recipe, [.. paths], shell, context);
        return survey with { Errors = [.. unmatched, .. survey.Errors] };
    }

    /// <summary>Of these files only, or of the recipe's simulation.</summary>
    public static InputSurvey Of(Recipe recipe, string[] paths, IRecipeShell shell, RunContext context)
    {
        if (!recipe.IsSimulation && paths.Length == 0)
        {
            return new InputSurvey([], [], []);
        }

        RunContext unheard = context.Unheard();
        RecipeStep source = recipe.IsSimulation ? recipe.Source : recipe.Source.With("LiteralPath", paths);
        StepOutput output = shell.Run([source], null, unheard);
        FoundObservation Describe(PulseObservation observation, int index) =>
            new(ByItself(observation, recipe, shell), ObservationEntry.Of(observation, index, recipe));

        IEnumerable<FoundObservation> found = output.Items.Cast<PulseObservation>().Select(Describe);
        return new InputSurvey([.. found], output.Errors, unheard.Warnings);
    }

    /// <summary>For its report: a command that imports it alone, and only the skipped files beside it.</summary>
    private static PulseObservation ByItself(PulseObservation observation, Recipe recipe, IRecipeShell shell)
    {
        if (recipe.IsSimulation)
        {
            return observation;
        }

        HashSet<string> folders =
            [.. observation.Files.Select(file => Path.GetDirectoryName(file) + Path.DirectorySeparatorChar)];
        bool IsBeside(string skipped) => folders.Any(folder => skipped.StartsWith(folder, StringComparison.Ordinal));
        return observation with
        {
            Commands = [shell.TextOf(recipe.Source.With("LiteralPath", observation.Files))],
            SkippedFiles = Array.FindAll(observation.SkippedFiles, IsBeside),
        };
    }
}
