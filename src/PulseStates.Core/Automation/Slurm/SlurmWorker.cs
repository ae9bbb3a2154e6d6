using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Training;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>
/// What the jobs of a plan do. Each gives its results and errors. A task writes only files of its own, and the merge
/// job alone writes the shared ones.
/// </summary>
internal sealed class SlurmWorker(string planPath, IRecipeShell shell, bool allowScript, RunContext context)
{
    private string Folder => Path.GetDirectoryName(planPath)!;

    public IEnumerable<object> Train()
    {
        PlanOrigin origin = SlurmPlan.Read(planPath).Origin;
        TrainingFolder training = origin.TrainingFolder
            ?? throw new PulseStatesException("InvalidSetting", "is of a recipe that trains no model.", planPath);
        new Trainer(origin.ReadWritten(shell, allowScript, context), training, shell).Finish(context);
        return [];
    }

    public IEnumerable<object> RunTask(int number)
    {
        TaskOrder order = TaskOrder.Read(planPath, number);
        Recipe recipe = order.Origin.Read(Folder, shell, allowScript, context);
        FoundObservation found = Open(order, recipe);
        object[] items = order.Stretch is null
            ? [.. new ObservationTimer(recipe, shell).Time(found, context).Items]
            : [.. new StretchWork(recipe, shell).Time(found, order.Stretch, context)];
        if (!items.OfType<PulseStatesException>().Any())
        {
            AtomicFile.WriteText(order.SuccessMark, overwrite: true, "");
        }

        return items;
    }

    /// <summary>The input is looked at afresh, so that a late job cannot undo what a later run has added.</summary>
    public IEnumerable<object> Merge()
    {
        SlurmPlan plan = SlurmPlan.Read(planPath);
        Recipe recipe = plan.Origin.Read(Folder, shell, allowScript, context);
        using IDisposable turn = new OutputFolder(recipe.Output).Lock(context);
        CheckModelIsNewest(plan, recipe);

        var ledger = new Ledger(recipe, InputSurvey.Of(recipe, shell, context), context);
        List<object> items = [.. new StretchWork(recipe, shell).Gather(ledger, context)];
        int[] failedTasks = plan.FailedTasks();
        RecordFailures(plan, failedTasks, recipe, ledger);
        LedgerLine[] lines = ledger.Publish();
        items.AddRange(new CampaignProducts(recipe, shell).Write(lines, ledger.Survey.Errors, context));

        IEnumerable<string> errors = items.OfType<PulseStatesException>().Select(error => error.Message);
        string mark = string.Concat(errors.Select(message => message.ReplaceLineEndings(" ") + "\n"));
        AtomicFile.WriteText(Path.Combine(plan.Folder, SlurmPlan.MergeMarkName), overwrite: true, mark);
        return [.. items, .. failedTasks.Select(plan.Failure)];
    }

    private static void CheckModelIsNewest(SlurmPlan plan, Recipe recipe)
    {
        if (plan.Training is not null && new ModelShelf(recipe).Current()?.Number != plan.Training)
        {
            const string Cause = "has been retrained since the job was submitted, so the job's results are not used.";
            throw new PulseStatesException("RecipeChanged", Cause, recipe.Path);
        }
    }

    /// <summary>Imports the order's files alone, which must be as they were at the submission.</summary>
    private FoundObservation Open(TaskOrder order, Recipe recipe)
    {
        ObservationEntry planned = order.Observation;
        string[] paths = Array.ConvertAll(planned.Files, file => recipe.Lengthen(file.Path));
        InputSurvey survey = InputSurvey.Of(recipe, paths, shell, context);

        bool IsPlanned(FoundObservation found) => found.Entry.PulseCount == planned.PulseCount
            && (recipe.IsSimulation ? found.Entry.Id == planned.Id : found.Entry.Files.SequenceEqual(planned.Files));

        const string Changed = "has changed since the job was submitted. Submit the recipe again.";
        return Array.Find(survey.Observations, IsPlanned)
            ?? throw survey.Errors.FirstOrDefault() ?? new PulseStatesException("InputChanged", Changed, planned.Name);
    }

    /// <summary>An observation whose task died, and so left no record, gets one that quotes the log.</summary>
    private void RecordFailures(SlurmPlan plan, int[] failedTasks, Recipe recipe, Ledger ledger)
    {
        var timer = new ObservationTimer(recipe, shell);
        ILookup<string, int> tasksById = failedTasks.ToLookup(task => plan.ObservationOf(task).Id);
        foreach (FoundObservation found in ledger.Survey.Observations)
        {
            PulseStatesException[] failures = [.. tasksById[found.Entry.Id].Select(plan.Failure)];
            if (failures.Length > 0 && ledger.RecordOf(found.Entry) is null)
            {
                ledger.Add(timer.Save(found, [], failures, context.Apart()).Record);
            }
        }
    }
}
