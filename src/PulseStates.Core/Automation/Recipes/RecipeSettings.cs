using System.Text.Json;
using System.Text.Json.Nodes;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>A recipe's settings in one spelling, whatever its comments, order, letter case and encoding.</summary>
internal static class RecipeSettings
{
    /// <summary>For the record of a run. It is itself a recipe, since JSON is YAML.</summary>
    public static JsonObject ToJson(Recipe recipe)
    {
        JsonObject json = Scientific(recipe, file => recipe.Shorten(file.Path));
        if (recipe.Inputs.Length > 0)
        {
            json.Insert(0, "input", new JsonArray([.. recipe.Inputs.Select(input => JsonValue.Create(recipe.Shorten(RecipePaths.Full(recipe.Folder, input))))]));
        }

        json["report"] = recipe.WritesReports;
        json["output"] = recipe.Shorten(recipe.Output);
        return json;
    }

    /// <summary>Changes when a result could. Records on disk hold it, so the text that is hashed must stay as it is.</summary>
    public static string Hash(Recipe recipe) =>
        Disk.HashOfText(Scientific(recipe, file => $"{Path.GetFileName(file.Path)} {file.Sha256}").ToJsonString());

    private static JsonObject Scientific(Recipe recipe, Func<RecipeFile, string> describeFile)
    {
        JsonObject Keys(params RecipeStep[] steps) => new(steps.SelectMany(step => step.Settings)
            .OrderBy(setting => setting.Key.Spelling, StringComparer.Ordinal)
            .Select(setting => KeyValuePair.Create(setting.Key.Spelling, setting.Value switch
            {
                RecipeFile file => describeFile(file),
                RecipeScript script => script.Text,
                var value => JsonSerializer.SerializeToNode(value, StoredJson.RecordOptions),
            })));

        JsonObject json = recipe.Inputs.Length > 0 ? Keys(recipe.Source, recipe.Measurement) : Keys(recipe.Measurement);
        if (recipe.Inputs.Length == 0)
        {
            json["simulation"] = Keys(recipe.Source);
        }

        foreach ((string key, RecipeStep[] steps) in recipe.Preparation)
        {
            json[key] = steps.Length switch
            {
                0 => false,
                1 => Keys(steps),
                _ => new JsonArray([.. steps.Select(step => Keys(step))]),
            };
        }

        json["clustering"] = recipe.Clustering is null ? false : Keys(recipe.Clustering);
        if (recipe.Site is not null)
        {
            json["site"] = recipe.Site;
        }

        return json;
    }
}
