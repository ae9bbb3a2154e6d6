using PulseStates.Core.Automation.Slurm;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Which keys a recipe may have, and where. Most are the parameters of cmdlets; the rest stand here.</summary>
internal sealed class RecipeSchema
{
    public const string Import = "Import-PulseArchive";
    public const string ClusterTiming = "Measure-ClusterToa";
    public const string ConventionalTiming = "Measure-PulseToa";
    public const string TemplateMaking = "New-PulseTemplate";
    public const string ModelTest = "Test-PulseStateModel";

    public static readonly RecipeKey Input = new("Input", typeof(string[]));
    public static readonly RecipeKey Output = new("Output", typeof(string));
    public static readonly RecipeKey Site = new("Site", typeof(string));
    public static readonly RecipeKey Report = new("Report", typeof(ReportChoice));
    public static readonly RecipeKey HoldOut = new("HoldOut", typeof(double)) { Range = (0, 0.9) };
    public static readonly RecipeKey Format = new("Format", typeof(PictureFormat));
    public static readonly RecipeKey Content = new("Content", typeof(ArchiveContent));

    private readonly IRecipeShell _shell;
    private readonly Dictionary<RecipeSection, RecipeKey[]> _sections;

    public RecipeSchema(IRecipeShell shell)
    {
        _shell = shell;
        _sections = RecipeSection.All.ToDictionary(section => section, SectionKeys);
        TopKeys =
        [
            Input,
            Output,
            Site,
            Report,
            .. KeysOf(Import),
            .. KeysOf(ClusterTiming),
            .. KeysOf(ConventionalTiming),
            .. RecipeSection.All.Select(section => new RecipeKey(section.Key, typeof(RecipeSection))),
        ];
    }

    public RecipeKey[] TopKeys { get; }

    public static RecipeKey? Find(RecipeKey[] keys, string name) => Array.Find(keys, key => key.IsCalled(name));

    public RecipeKey[] KeysOf(string command) => _shell.KeysOf(command);

    /// <summary>With null, those of the top level.</summary>
    public RecipeKey[] KeysOf(RecipeSection? section) => section is null ? TopKeys : _sections[section];

    /// <summary>What to say of a name that is no key of the section, or with null of the top level.</summary>
    public string Unknown(string name, RecipeSection? section)
    {
        string place = section is null ? "" : $" of {section.Key}";
        return $"'{name}' is not a key{place}. {Advice(name, section)}";
    }

    private string Advice(string name, RecipeSection? section)
    {
        string[] homes = [.. HomesOf(name)];
        if (homes.Length > 0)
        {
            return $"It belongs {string.Join(" or ", homes)}.";
        }

        string nearest = Spelling.Nearest(name, KeysOf(section).Select(key => key.Spelling));
        return name.Contains(':') ? "Put a space after the colon." : $"Did you mean '{nearest}'?";
    }

    private IEnumerable<string> HomesOf(string name)
    {
        if (Find(TopKeys, name) is not null)
        {
            yield return "at the top level, with no indent";
        }

        foreach (RecipeSection section in RecipeSection.All.Where(other => Find(_sections[other], name) is not null))
        {
            yield return $"under {section.Key}";
        }
    }

    private RecipeKey[] SectionKeys(RecipeSection section) => section switch
    {
        _ when section == RecipeSection.Slurm => SlurmOptions.Keys,
        _ when section == RecipeSection.Train => TrainKeys(),
        _ when section == RecipeSection.Plots => [.. KeysOf(section.Command), Format],
        _ when section == RecipeSection.Archives => [.. KeysOf(section.Command), Content],
        _ => KeysOf(section.Command),
    };

    /// <summary>The three commands of a training share one section. The model to test is the run's own.</summary>
    private RecipeKey[] TrainKeys()
    {
        string[] commands = [RecipeSection.Train.Command, TemplateMaking, ModelTest];
        IEnumerable<RecipeKey> settings = commands.SelectMany(KeysOf).Where(key => key.Name != "Model");
        return [Input, HoldOut, .. settings.DistinctBy(key => key.Name)];
    }
}
