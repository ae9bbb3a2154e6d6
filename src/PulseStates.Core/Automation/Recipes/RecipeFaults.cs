namespace PulseStates.Core.Automation.Recipes;

/// <summary>Gathers what is wrong with a recipe, so that one run tells of all of it.</summary>
internal sealed class RecipeFaults(string path)
{
    private const int MostShown = 40;

    private readonly List<(int Line, string Text)> _faults = [];

    public void Add(int line, string text) => _faults.Add((line, text));

    /// <summary>Places a command's own refusal at the first setting that it names.</summary>
    public void Add(RecipeStep step, PulseStatesException refusal)
    {
        RecipeSetting? named = step.Settings
            .Where(setting => Mention(setting, refusal) >= 0)
            .OrderBy(setting => Mention(setting, refusal))
            .ThenByDescending(setting => setting.Key.Name.Length)
            .FirstOrDefault();
        Add(named?.Line ?? step.Line, named is null ? refusal.Message : $"{named.Key.Spelling}: {refusal.Message}");
    }

    public void ThrowIfAny()
    {
        if (_faults.Count > 0)
        {
            throw ToException();
        }
    }

    public PulseStatesException ToException()
    {
        IEnumerable<(int Line, string Text)> shown = _faults.Distinct().OrderBy(fault => fault.Line).Take(MostShown);
        string message = string.Join('\n', shown.Select(fault => Invariant($"line {fault.Line}: {fault.Text}")));
        return new PulseStatesException("InvalidRecipe", message, path);
    }

    /// <summary>Where the refusal's message first names the setting or its file; -1 if it does not.</summary>
    private static int Mention(RecipeSetting setting, PulseStatesException refusal) =>
        setting.Value is RecipeFile file && file.Path == refusal.Path
            ? 0
            : refusal.Message.IndexOf(setting.Key.Name, StringComparison.Ordinal);
}
