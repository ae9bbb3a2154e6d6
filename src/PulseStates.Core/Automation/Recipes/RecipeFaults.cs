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
        int Mention(RecipeSetting setting) => setting.Value is RecipeFile file && file.Path == refusal.Path
            ? 0
            : refusal.Message.IndexOf(setting.Key.Name, StringComparison.Ordinal);

        RecipeSetting? named = step.Settings.Where(setting => Mention(setting) >= 0).OrderBy(Mention).ThenByDescending(setting => setting.Key.Name.Length).FirstOrDefault();
        Add(named?.Line ?? step.Line, named is null ? refusal.Message : $"{named.Key.Spelling}: {refusal.Message}");
    }

    public void ThrowIfAny()
    {
        if (_faults.Count > 0)
        {
            throw ToException();
        }
    }

    public PulseStatesException ToException() => new(
        "InvalidRecipe",
        string.Join('\n', _faults.Distinct().OrderBy(fault => fault.Line).Take(MostShown).Select(fault => Invariant($"line {fault.Line}: {fault.Text}"))),
        path);
}
