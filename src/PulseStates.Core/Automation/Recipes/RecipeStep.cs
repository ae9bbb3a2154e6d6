namespace PulseStates.Core.Automation.Recipes;

/// <param name="Name">The parameter's name.</param>
/// <param name="Type">
/// A number, enum, bool, string, model, <see cref="RecipeScript"/> or <see cref="RecipeFile"/>, or an array.
/// </param>
internal sealed record RecipeKey(string Name, Type Type, params string[] Aliases)
{
    /// <summary>As recipes spell it.</summary>
    public string Spelling => char.ToLowerInvariant(Name[0]) + Name[1..];

    /// <summary>The least and the greatest value that the parameter takes; null if it states none.</summary>
    public (double Least, double Greatest)? Range { get; init; }

    public bool IsCalled(string name) => Aliases.Append(Name).Contains(name.Trim(), StringComparer.OrdinalIgnoreCase);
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

    /// <summary>The value of a setting; null if it is not given.</summary>
    public object? this[string name] => Array.Find(Settings, setting => setting.Key.Name == name)?.Value;

    /// <summary>The step with this setting added or replaced.</summary>
    public RecipeStep With(string name, object value)
    {
        var setting = new RecipeSetting(new RecipeKey(name, value.GetType()), value);
        return this with { Settings = [.. Without(name).Settings, setting] };
    }

    public RecipeStep Without(string name) =>
        this with { Settings = Array.FindAll(Settings, setting => setting.Key.Name != name) };

    /// <summary>A call of another command, with those of these settings that are among its keys.</summary>
    public RecipeStep For(string command, RecipeKey[] keys)
    {
        bool IsOwn(RecipeSetting setting) => keys.Any(key => key.Name == setting.Key.Name);
        return new RecipeStep(command, Array.FindAll(Settings, IsOwn), Line);
    }
}
