using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Training;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>The recipe that a plan was made from, which every job reads again and must find unchanged.</summary>
/// <param name="Settings">The hash of the recipe as written.</param>
/// <param name="Training">The number of the training whose model it times with; null if it trains none.</param>
internal sealed record PlanOrigin(string Recipe, string Output, string Settings, int? Training)
{
    internal TrainingFolder? TrainingFolder =>
        Training is int number ? new TrainingFolder(new OutputFolder(Output), number) : null;

    /// <summary>As it is written, with no trained model.</summary>
    public Recipe ReadWritten(IRecipeShell shell, bool allowScript, RunContext context)
    {
        Recipe recipe = RecipeReader.Read(Recipe, shell, allowScript, context);
        if (RecipeSettings.Hash(recipe) != Settings || recipe.Output != Output || !AsksForThisTraining(recipe))
        {
            const string Cause = "its settings, template or model have changed since the job was submitted.";
            throw new PulseStatesException("RecipeChanged", $"{Cause} Submit it again.", Recipe);
        }

        return recipe;
    }

    /// <summary>Ready to time with.</summary>
    /// <param name="planFolder">Where the training job has its log.</param>
    public Recipe Read(string planFolder, IRecipeShell shell, bool allowScript, RunContext context)
    {
        if (TrainingFailure(planFolder) is { } failure)
        {
            throw failure;
        }

        Recipe written = ReadWritten(shell, allowScript, context);
        return TrainingFolder?.Apply(written) ?? written;
    }

    /// <summary>Once the training job has ended; null if it left a model, or if there was none to train.</summary>
    public PulseStatesException? TrainingFailure(string planFolder)
    {
        string log = Path.Combine(planFolder, SlurmPlan.TrainingLogName);
        return TrainingFolder is { IsFinished: false }
            ? new PulseStatesException("TaskFailed", $"the training job failed. {SlurmPlan.LastWords(log)}", log)
            : null;
    }

    private bool AsksForThisTraining(Recipe recipe)
    {
        string? asked = recipe.Training is null ? null : RecipeSettings.TrainingHash(recipe);
        return asked == TrainingFolder?.ReadPlan().Settings;
    }
}
