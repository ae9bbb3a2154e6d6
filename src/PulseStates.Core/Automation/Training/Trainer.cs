using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.StateModels;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Training;

/// <summary>Does what a planned training still lacks: its template, its model and its test.</summary>
internal sealed class Trainer(Recipe recipe, TrainingFolder folder, IRecipeShell shell)
{
    private RecipeTraining Settings => recipe.Training!;

    public void Finish(RunContext context)
    {
        if (folder.IsFinished)
        {
            return;
        }

        // The training has a lock of its own, so that a Slurm job need not hold the output's for hours.
        string models = Path.GetDirectoryName(folder.Root)!;
        string warning = $"{models}: another run is training here. Waiting for it to end.";
        using IDisposable turn = FileLock.Take(Path.Combine(models, ".lock"), warning, context);
        TrainingPlan plan = folder.ReadPlan();
        context.Verbose($"{folder.Root}: {plan}");
        try
        {
            Stage("Making the template", File.Exists(folder.TemplatePath), MakeTemplate);
            Stage("Training the model", File.Exists(folder.ModelPath), TrainModel);
            Stage("Testing the model", folder.IsFinished, TestModel);
        }
        catch (PulseStatesException) when (!File.Exists(folder.ModelPath))
        {
            // Unlike a kill, a failure would come again. The next run plans afresh, or goes on with the older model.
            Disk.Delete(folder.Root);
            throw;
        }

        void Stage(string name, bool isDone, Action<TrainingPlan, RunContext> work)
        {
            if (!isDone)
            {
                context.Verbose($"{name}.");
                work(plan, context.Apart((step, done) => context.OnProgress?.Invoke($"{name}: {step}", done)));
            }
        }
    }

    private void MakeTemplate(TrainingPlan plan, RunContext context)
    {
        if (recipe.Template is { } given)
        {
            ModelShelf.Copy(given.Path, folder.TemplatePath);
            return;
        }

        // A new template takes the phase of the one before, so that retraining does not move the pulsar's zero.
        string? earlier = new ModelShelf(recipe).Current()?.TemplatePath;
        object[] days = Days(plan.TrainingDays, earlier, context);
        var template = Result<PulseTemplate>(shell.Run([Settings.Template], days, context), context);
        TemplateFile.Write(folder.TemplatePath, overwrite: true, template, context);
    }

    private void TrainModel(TrainingPlan plan, RunContext context)
    {
        object[] days = Days(plan.TrainingDays, recipe.Template?.Path ?? folder.TemplatePath, context);
        StepOutput trained = shell.Run([Settings.Model.With("Observation", days)], null, context);
        ModelFile.Write(folder.ModelPath, Result<PulseStateModel>(trained, context), overwrite: true);
    }

    /// <summary>A model that could not be tested is still used, and its report says that it is untested.</summary>
    private void TestModel(TrainingPlan plan, RunContext context)
    {
        PulseStateModelTest? test = null;
        try
        {
            if (plan.TestDays.Length > 0)
            {
                RecipeStep step = Settings.Test.With("Model", folder.ReadModel());
                object[] days = Days(plan.TestDays, null, context);
                test = Result<PulseStateModelTest>(shell.Run([step], days, context), context);
                context.Verbose(test.Verdict);
            }
        }
        catch (PulseStatesException exception)
        {
            context.Warn($"{folder.ModelPath}: could not be tested. {exception.Message}");
        }

        folder.WriteTest(test);
    }

    /// <summary>The days, cleaned as they will be for timing. They stay whole, though the recipe splits them.</summary>
    /// <param name="template">To import them with; null for the recipe's own, if it has one.</param>
    private object[] Days(string[][] files, string? template, RunContext context)
    {
        RecipeStep import = template is null ? recipe.Source : recipe.Source.With("Template", template);
        string[] paths = [.. files.SelectMany(day => day).Select(recipe.Lengthen)];
        InputSurvey survey = InputSurvey.Of(recipe with { Source = import }, paths, shell, context);
        var cleaning = recipe.PreparationSteps.Where(step => step.Command != RecipeSection.Split.Command);
        object[] imported = [.. survey.Observations.Select(found => found.Settled(recipe, context).Observation)];
        StepOutput days = shell.Run(cleaning, imported, context);
        return Results(days with { Errors = [.. survey.Errors, .. days.Errors] }, context);
    }

    private T Result<T>(StepOutput output, RunContext context) => (T)Results(output, context)[0];

    /// <summary>A bad day is left out. Its own timing will give the error.</summary>
    private object[] Results(StepOutput output, RunContext context)
    {
        if (output.Items.Length == 0)
        {
            throw output.Errors.LastOrDefault()
                ?? new PulseStatesException("NoResult", "its training gave nothing.", recipe.Path);
        }

        foreach (PulseStatesException error in output.Errors)
        {
            context.Warn($"{error.Message} It is left out of the training.");
        }

        return output.Items;
    }
}
