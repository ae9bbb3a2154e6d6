namespace PulseStates.Core.Automation.Recipes;

/// <summary>A key of a recipe whose own keys are the settings of a command.</summary>
internal sealed record RecipeSection(string Key, string Command)
{
    public static readonly RecipeSection Simulation = new("simulation", "New-PulseSimulation");

    public static readonly RecipeSection Noise = new("noise", "Add-PulseNoise") { Shorthand = "Factor" };

    public static readonly RecipeSection Normalization =
        new("normalization", "Invoke-ScintillationNormalization") { IsOnByDefault = true };

    public static readonly RecipeSection Rfi = new("rfi", "Remove-Rfi") { IsOnByDefault = true, Shorthand = "Method" };

    public static readonly RecipeSection Split = new("split", "Split-PulseObservation");

    public static readonly RecipeSection Clustering =
        new("clustering", "Invoke-PulseClustering") { IsOnByDefault = true, Shorthand = "Algorithm" };

    public static readonly RecipeSection Train = new("train", "New-PulseStateModel");

    public static readonly RecipeSection Plots = new("plots", "Export-PulsePlot") { Shorthand = "Kind" };

    public static readonly RecipeSection Archives = new("archives", "Export-PulseArchive") { Shorthand = "Content" };

    public static readonly RecipeSection Slurm = new("slurm", "Submit-PulsePipeline");

    /// <summary>In the order in which they run.</summary>
    public static readonly RecipeSection[] Preparation = [Noise, Normalization, Rfi, Split];

    public static readonly RecipeSection[] All =
        [Simulation, .. Preparation, Clustering, Train, Plots, Archives, Slurm];

    public bool IsOnByDefault { get; init; }

    /// <summary>The setting that a plain value or list stands for.</summary>
    public string? Shorthand { get; init; }
}
