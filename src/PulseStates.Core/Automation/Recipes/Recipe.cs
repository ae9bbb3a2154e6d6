using PulseStates.Core.Automation.Slurm;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Which pages a run writes.</summary>
internal enum ReportChoice
{
    None,

    /// <summary>campaign.html alone.</summary>
    Campaign,

    /// <summary>A page for each observation as well.</summary>
    All,
}

internal enum PictureFormat
{
    Png,
    Svg,
}

/// <summary>What an exported archive holds.</summary>
internal enum ArchiveContent
{
    /// <summary>The observation, with its flags as weights.</summary>
    Cleaned,

    /// <summary>Its mean profile.</summary>
    Profile,

    /// <summary>The mean profile of each state or cluster.</summary>
    States,
}

/// <summary>What a recipe's train key asks for.</summary>
/// <param name="Section">All its settings, as they are written.</param>
/// <param name="Template">The call of New-PulseTemplate.</param>
/// <param name="Model">That of New-PulseStateModel, without the observations.</param>
/// <param name="Test">That of Test-PulseStateModel, without the model.</param>
internal sealed record RecipeTraining(RecipeStep Section, RecipeStep Template, RecipeStep Model, RecipeStep Test)
{
    /// <summary>Files, folders and wildcards as written; null for the recipe's own input.</summary>
    public string[]? Inputs => (string[]?)Section[RecipeSchema.Input.Name];

    /// <summary>The share of the days that is kept from training, to test on; null for the default.</summary>
    public double? HoldOut => (double?)Section[RecipeSchema.HoldOut.Name];
}

/// <summary>A checked recipe: the commands to run, on what, and where their results go. Paths are full paths.</summary>
internal sealed record Recipe
{
    public required string Path { get; init; }

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    /// <summary>Files, folders and wildcards as written; none for a simulation.</summary>
    public required string[] Inputs { get; init; }

    public bool IsSimulation => Source.Command != RecipeSchema.Import;

    /// <summary>Import-PulseArchive without its paths, or New-PulseSimulation.</summary>
    public required RecipeStep Source { get; init; }

    /// <summary>The steps from observation to observation, in order, by their keys.</summary>
    public required (string Key, RecipeStep[] Steps)[] Preparation { get; init; }

    public RecipeTraining? Training { get; init; }

    /// <summary>The model that the training gave, once the run has found or made it.</summary>
    public RecipeFile? TrainedModel { get; init; }

    /// <summary>Null with a model, and for conventional timing.</summary>
    public RecipeStep? Clustering { get; init; }

    /// <summary>Measure-ClusterToa or Measure-PulseToa, as written. A given model stands in it as its file.</summary>
    public required RecipeStep Measurement { get; init; }

    public string? Site { get; init; }

    public ReportChoice Reports { get; init; }

    /// <summary>The calls of Export-PulsePlot, without their paths and with a Format.</summary>
    public RecipeStep[] Plots { get; init; } = [];

    /// <summary>The calls of Export-PulseArchive, without their paths and with a Content.</summary>
    public RecipeStep[] Archives { get; init; } = [];

    public required string Output { get; init; }

    public required SlurmOptions Slurm { get; init; }

    public RecipeStep[] PreparationSteps => [.. Preparation.SelectMany(section => section.Steps)];

    /// <summary>The steps from a prepared observation to its results.</summary>
    public RecipeStep[] TimingSteps
    {
        get
        {
            RecipeStep measure = TrainedModel is null ? Measurement : Measurement.With("Model", TrainedModel);
            return Clustering is null ? [measure] : [new RecipeStep("Get-PulseFeature"), Clustering, measure];
        }
    }

    public PulseStateModel? Model => (TrainedModel ?? Measurement["Model"] as RecipeFile)?.Model;

    public RecipeFile? Template => Source["Template"] as RecipeFile;

    /// <summary>The template, predictor, par file and model.</summary>
    public IEnumerable<RecipeSetting> Files =>
        Source.Settings.Concat(TimingSteps[^1].Settings).Where(setting => setting.Value is RecipeFile);

    public bool Has(RecipeSection section) => Preparation.Any(own => own.Key == section.Key && own.Steps.Length > 0);

    /// <summary>Relative if it lies under the recipe's folder, so that the two can move together.</summary>
    public string Shorten(string path) => RecipePaths.IsUnder(Folder, path)
        ? System.IO.Path.GetRelativePath(Folder, path).Replace(System.IO.Path.DirectorySeparatorChar, '/')
        : path;

    /// <summary>The full path of a shortened one.</summary>
    public string Lengthen(string path) => System.IO.Path.GetFullPath(path, Folder);
}
