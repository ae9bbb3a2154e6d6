using PulseStates.Core.Automation.Slurm;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>A checked recipe: the commands to run, on what, and where their results go. Paths are full paths.</summary>
internal sealed record Recipe
{
    public required string Path { get; init; }

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>Files, folders and wildcards as written; none for a simulation.</summary>
    public required string[] Inputs { get; init; }

    /// <summary>Import-PulseArchive without its paths, or New-PulseSimulation.</summary>
    public required RecipeStep Source { get; init; }

    /// <summary>The steps from observation to observation, in order, by their keys.</summary>
    public required (string Key, RecipeStep[] Steps)[] Preparation { get; init; }

    /// <summary>Null with a model, and for conventional timing.</summary>
    public RecipeStep? Clustering { get; init; }

    /// <summary>Measure-ClusterToa or Measure-PulseToa. A model stands in it as its file.</summary>
    public required RecipeStep Measurement { get; init; }

    public string? Site { get; init; }

    public bool WritesReports { get; init; }

    public required string Output { get; init; }

    public required SlurmOptions Slurm { get; init; }

    public IEnumerable<RecipeStep> PreparationSteps => Preparation.SelectMany(section => section.Steps);

    public PulseStateModel? Model => Measurement.Settings.Select(setting => setting.Value).OfType<RecipeFile>().FirstOrDefault()?.Model;

    public bool Splits => Preparation.Any(section => section.Key == "split" && section.Steps.Length > 0);

    /// <summary>The template, predictor, par file and model.</summary>
    public IEnumerable<RecipeSetting> Files => Source.Settings.Concat(Measurement.Settings).Where(setting => setting.Value is RecipeFile);

    /// <summary>Relative if it lies under the recipe's folder, so that the two can move together.</summary>
    public string Shorten(string path) => RecipePaths.IsUnder(Folder, path)
        ? System.IO.Path.GetRelativePath(Folder, path).Replace(System.IO.Path.DirectorySeparatorChar, '/')
        : path;
}
