using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Core.Automation.Runs;

/// <summary>The plots and archives of each observation.</summary>
internal sealed class ObservationProducts
{
    private readonly Recipe _recipe;
    private readonly OutputFolder _output;
    private readonly RecipeStep[] _calls;
    private readonly string? _settings;

    public ObservationProducts(Recipe recipe)
    {
        _recipe = recipe;
        _output = new OutputFolder(recipe.Output);
        _calls = [.. recipe.Plots.Where(plot => !ProductFiles.IsOfCampaign(plot, recipe)), .. recipe.Archives];
        _settings = RecipeSettings.ProductHash(_calls);
    }

    public bool AreAskedFor => _calls.Length > 0;

    /// <summary>Whether a record's files are those that the recipe asks for, and are all there.</summary>
    public bool AreCurrent(ProductList? made) =>
        _settings is null || (made?.Settings == _settings && made.Files.All(name => File.Exists(_output[name])));

    /// <summary>Replaces the observation's earlier files. Whatever befalls them, the arrival times stand.</summary>
    public ProductList? Write(
        FoundObservation found,
        PulseToa[] toas,
        IRecipeShell shell,
        List<PulseStatesException> errors,
        RunContext context)
    {
        _output.DeleteProducts(_output.TryReadRecord(found.Entry.Id, context.Quiet()));
        if (_settings is null || toas.Length == 0)
        {
            return null;
        }

        var files = new List<string>();
        foreach (RecipeStep call in _calls)
        {
            string path = _output[ProductFiles.NameOf(call, _calls, $"{found.Entry.Id}-")];
            OutputFolder.TryDraw(path, errors, () =>
            {
                RecipeStep[]? steps = StepsFromObservation(call);
                object[] input = steps is null ? [.. toas] : [found.Observation];
                StepOutput written = shell.Run([.. steps ?? [], ProductFiles.Export(call, path)], input, context);
                files.AddRange(written.Items.OfType<FileInfo>().Select(file => _output.NameOf(file.FullName)));
                errors.AddRange(written.Errors);
            });
        }

        return new ProductList(_settings, [.. files]);
    }

    /// <summary>The steps that make what the call writes; null if it writes the results as they are.</summary>
    private RecipeStep[]? StepsFromObservation(RecipeStep call) => ProductFiles.ContentOf(call) switch
    {
        _ when ProductFiles.IsPlot(call) => null,
        ArchiveContent.Cleaned => _recipe.PreparationSteps,
        ArchiveContent.Profile => [.. _recipe.PreparationSteps, ProfileStep(call)],
        _ => null,
    };

    private static RecipeStep ProfileStep(RecipeStep call) =>
        new RecipeStep("Get-PulseProfile").With("Polarization", call["Polarization"] ?? false);
}
