using System.Text.Json;
using System.Text.Json.Nodes;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>
/// A recipe's settings in one spelling, whatever its comments, order, letter case and encoding.
/// Records on disk hold the hashes, so the text that is hashed must stay as it is.
/// </summary>
internal static class RecipeSettings
{
    /// <summary>For the record of a run. It is itself a recipe, since JSON is YAML.</summary>
    public static JsonObject ToJson(Recipe recipe)
    {
        JsonObject json = Timing(recipe, file => recipe.Shorten(file.Path));
        if (!recipe.IsSimulation)
        {
            json.Insert(0, "input", Paths(recipe, recipe.Inputs));
        }

        if (recipe.Training is not null)
        {
            json["train"] = Training(recipe);
        }

        AddProducts(json, recipe);
        json["report"] = recipe.Reports == ReportChoice.Campaign ? "campaign" : recipe.Reports == ReportChoice.All;
        json["output"] = recipe.Shorten(recipe.Output);
        return json;
    }

    /// <summary>Changes when an arrival time could.</summary>
    public static string Hash(Recipe recipe)
    {
        JsonObject json = Timing(recipe, ByContent);
        if (recipe.TrainedModel is not null)
        {
            json["trainedModel"] = recipe.TrainedModel.Sha256;
        }

        return Disk.HashOfText(json.ToJsonString());
    }

    /// <summary>Changes when the recipe asks for another model. New days and other cleaning do not.</summary>
    public static string TrainingHash(Recipe recipe) =>
        Disk.HashOfText(Training(recipe).ToJsonString() + recipe.Template?.Sha256);

    /// <summary>Changes when these plots or archives could; null if there are none.</summary>
    public static string? ProductHash(RecipeStep[] calls) =>
        calls.Length == 0 ? null : Disk.HashOfText(calls[0].Command + Calls(calls).ToJsonString());

    private static string ByContent(RecipeFile file) => $"{Path.GetFileName(file.Path)} {file.Sha256}";

    private static JsonObject Timing(Recipe recipe, Func<RecipeFile, string> describe)
    {
        RecipeSetting[] imported = recipe.IsSimulation ? [] : recipe.Source.Settings;
        JsonObject json = Keys([.. imported, .. recipe.Measurement.Settings], describe);
        if (recipe.IsSimulation)
        {
            json["simulation"] = Keys(recipe.Source);
        }

        foreach ((string key, RecipeStep[] steps) in recipe.Preparation)
        {
            json[key] = steps.Length switch
            {
                0 => false,
                1 => Keys(steps[0]),
                _ => Calls(steps),
            };
        }

        json["clustering"] = recipe.Clustering is null ? false : Keys(recipe.Clustering);
        if (recipe.Site is not null)
        {
            json["site"] = recipe.Site;
        }

        return json;
    }

    private static JsonObject Training(Recipe recipe)
    {
        JsonObject json = Keys(recipe.Training!.Section);
        if (recipe.Training.Inputs is { } inputs)
        {
            json["input"] = Paths(recipe, inputs);
        }

        return json;
    }

    private static void AddProducts(JsonObject json, Recipe recipe)
    {
        if (recipe.Plots.Length > 0)
        {
            json["plots"] = Calls(recipe.Plots);
        }

        if (recipe.Archives.Length > 0)
        {
            json["archives"] = Calls(recipe.Archives);
        }
    }

    private static JsonArray Paths(Recipe recipe, string[] written) =>
        [.. written.Select(path => recipe.Shorten(RecipePaths.Full(recipe.Folder, path)))];

    private static JsonArray Calls(RecipeStep[] steps) => [.. steps.Select(Keys)];

    private static JsonObject Keys(RecipeStep step) => Keys(step.Settings, ByContent);

    private static JsonObject Keys(RecipeSetting[] settings, Func<RecipeFile, string> describe)
    {
        var json = new JsonObject();
        foreach (RecipeSetting setting in settings.OrderBy(setting => setting.Key.Spelling, StringComparer.Ordinal))
        {
            json[setting.Key.Spelling] = setting.Value switch
            {
                RecipeFile file => describe(file),
                RecipeScript script => script.Text,
                var value => JsonSerializer.SerializeToNode(value, StoredJson.RecordOptions),
            };
        }

        return json;
    }
}
