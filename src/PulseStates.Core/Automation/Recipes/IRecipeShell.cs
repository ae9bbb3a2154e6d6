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

/// <param name="Name">The parameter's name.</param>
/// <param name="Type">A number, enum, bool, string, model, <see cref="RecipeScript"/> or <see cref="RecipeFile"/>, or an array of numbers or enums.</param>
internal sealed record RecipeKey(string Name, Type Type, params string[] Aliases)
{
    /// <summary>As recipes spell it.</summary>
    public string Spelling => char.ToLowerInvariant(Name[0]) + Name[1..];
}

/// <summary>PowerShell code.</summary>
internal sealed record RecipeScript(string Text);

/// <summary>A file by its full path, with the hash of its content when the recipe was read.</summary>
/// <param name="Model">Its content, if it is a model.</param>
internal sealed record RecipeFile(string Path, string Sha256, PulseStateModel? Model = null);

/// <param name="Line">Where the recipe gives it.</param>
internal sealed record RecipeSetting(RecipeKey Key, object Value, int Line = 0);

/// <summary>One call of a command.</summary>
internal sealed record RecipeStep(string Command, RecipeSetting[] Settings, int Line = 0)
{
    public RecipeStep(string command)
        : this(command, [])
    {
    }

    public RecipeStep With(string name, object value) => this with { Settings = [.. Settings, new RecipeSetting(new RecipeKey(name, value.GetType()), value)] };
}
