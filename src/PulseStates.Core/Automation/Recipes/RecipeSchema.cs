using PulseStates.Core.Automation.Slurm;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>A key of a recipe whose own keys are the settings of one command.</summary>
/// <param name="Shorthand">The setting that a plain value or list stands for.</param>
internal sealed record RecipeSection(string Key, string Command, bool IsOnByDefault, string? Shorthand = null)
{
    public static readonly RecipeSection Simulation = new("simulation", "New-PulseSimulation", false);
    public static readonly RecipeSection Rfi = new("rfi", "Remove-Rfi", true, "Method");
    public static readonly RecipeSection Clustering = new("clustering", "Invoke-PulseClustering", true, "Algorithm");
    public static readonly RecipeSection Slurm = new("slurm", "Submit-PulsePipeline", false);

    /// <summary>In the order in which they run.</summary>
    public static readonly RecipeSection[] Preparation =
    [
        new("noise", "Add-PulseNoise", false, "Factor"),
        new("normalization", "Invoke-ScintillationNormalization", true),
        Rfi,
        new("split", "Split-PulseObservation", false),
    ];

    public static readonly RecipeSection[] All = [Simulation, .. Preparation, Clustering, Slurm];
}

/// <summary>Which keys a recipe may have, and where.</summary>
internal sealed class RecipeSchema
{
    public const string Import = "Import-PulseArchive", Measure = "Measure-ClusterToa";

    public static readonly RecipeKey Input = new("Input", typeof(string)), Output = new("Output", typeof(string));
    public static readonly RecipeKey Site = new("Site", typeof(string)), Report = new("Report", typeof(bool));

    private readonly Dictionary<RecipeSection, RecipeKey[]> _sections;

    public RecipeSchema(IRecipeShell shell)
    {
        (ImportKeys, MeasureKeys) = (shell.KeysOf(Import), shell.KeysOf(Measure));
        _sections = RecipeSection.All.ToDictionary(section => section, section => section == RecipeSection.Slurm ? SlurmOptions.Keys : shell.KeysOf(section.Command));
        TopKeys = [Input, Output, Site, Report, .. ImportKeys, .. MeasureKeys, .. RecipeSection.All.Select(section => new RecipeKey(section.Key, typeof(RecipeSection)))];
    }

    public RecipeKey[] ImportKeys { get; }

    public RecipeKey[] MeasureKeys { get; }

    public RecipeKey[] TopKeys { get; }

    public static RecipeKey? Find(RecipeKey[] keys, string name) =>
        Array.Find(keys, key => key.Aliases.Append(key.Name).Contains(name.Trim(), StringComparer.OrdinalIgnoreCase));

    public RecipeKey[] KeysOf(RecipeSection? section) => section is null ? TopKeys : _sections[section];

    /// <summary>What to say of a name that is no key of the section, or with null of the top level.</summary>
    public string Unknown(string name, RecipeSection? section)
    {
        string[] homes =
        [
            .. Find(TopKeys, name) is null ? [] : (string[])["at the top level, with no indent"],
            .. RecipeSection.All.Where(other => Find(_sections[other], name) is not null).Select(other => $"under {other.Key}"),
        ];
        return $"'{name}' is not a key{(section is null ? "" : $" of {section.Key}")}. " + (homes.Length > 0
            ? $"It belongs {string.Join(" or ", homes)}."
            : name.Contains(':') ? "Put a space after the colon."
            : $"Did you mean '{Spelling.Nearest(name, KeysOf(section).Select(key => key.Spelling))}'?");
    }
}
