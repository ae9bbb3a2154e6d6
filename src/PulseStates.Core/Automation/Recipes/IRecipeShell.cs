namespace PulseStates.Core.Automation.Recipes;

/// <summary>
/// The commands that a recipe runs. They are the module's own cmdlets, so that a recipe's keys, checks and results
/// cannot differ from those at the prompt.
/// </summary>
internal interface IRecipeShell
{
    /// <summary>The command's settings.</summary>
    RecipeKey[] KeysOf(string command);

    /// <summary>The step as one would type it.</summary>
    string TextOf(RecipeStep step);

    /// <summary>Pipes the input through the steps; with null, the first step takes none.</summary>
    StepOutput Run(IEnumerable<RecipeStep> steps, object[]? input, RunContext context);
}

internal sealed record StepOutput(object[] Items, PulseStatesException[] Errors);
