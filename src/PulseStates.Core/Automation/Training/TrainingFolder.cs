using System.Globalization;
using System.Text.Json.Nodes;
using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.StateModels;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Training;

/// <summary>
/// models/N of an output folder: one training's plan, template, model and test. They are written in that order, each
/// whole, and never changed. The test's file marks the training as finished.
/// </summary>
internal sealed class TrainingFolder(OutputFolder output, int number)
{
    private const string PlanFormat = "PulseStates training plan";
    private const string TestFormat = "PulseStates model test";
    private const int FormatVersion = 1;

    public int Number => number;

    public string Root { get; } = Path.Combine(output.Models, number.ToString(CultureInfo.InvariantCulture));

    public string TemplatePath => this[OutputFolder.TemplateName];

    public string ModelPath => this[OutputFolder.ModelName];

    public bool IsPlanned => File.Exists(PlanPath);

    public bool IsFinished => File.Exists(TestPath);

    private string PlanPath => this["training.json"];

    private string TestPath => this["test.json"];

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Null if the path is not a training's.</summary>
    public static TrainingFolder? At(OutputFolder output, string path) =>
        int.TryParse(Path.GetFileName(path), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? new TrainingFolder(output, number)
            : null;

    /// <summary>That of the recipe's trained model; null if it has none.</summary>
    public static TrainingFolder? Of(Recipe recipe) => recipe.TrainedModel is { } model
        ? At(new OutputFolder(recipe.Output), Path.GetDirectoryName(model.Path)!)
        : null;

    /// <summary>The recipe, to time with this training's model.</summary>
    public Recipe Apply(Recipe recipe) => recipe with { TrainedModel = ReadModel() };

    public RecipeFile ReadModel()
    {
        PulseStateModel model = ModelFile.Read(ModelPath);
        return new RecipeFile(ModelPath, Disk.HashOfFile(ModelPath), model);
    }

    public TrainingPlan ReadPlan() => StoredJson.ReadRecord<TrainingPlan>(PlanPath, PlanFormat, FormatVersion);

    public void WritePlan(TrainingPlan plan) => Write(PlanPath, plan, PlanFormat);

    /// <summary>Null if no day was held out.</summary>
    public PulseStateModelTest? ReadTest()
    {
        StoredTest stored = StoredJson.ReadRecord<StoredTest>(TestPath, TestFormat, FormatVersion);
        return stored.Test is null
            ? null
            : StoredProperties.Fill(new PulseStateModelTest { Pieces = stored.Pieces }, stored.Test);
    }

    public void WriteTest(PulseStateModelTest? test)
    {
        var stored = new StoredTest(test is null ? null : StoredProperties.Of(test), test?.Pieces ?? []);
        Write(TestPath, stored, TestFormat);
    }

    private static void Write<T>(string path, T content, string format) =>
        AtomicFile.WriteText(path, overwrite: true, StoredJson.WriteRecord(content, format, FormatVersion));

    private sealed record StoredTest(JsonObject? Test, TestedPiece[] Pieces);
}
