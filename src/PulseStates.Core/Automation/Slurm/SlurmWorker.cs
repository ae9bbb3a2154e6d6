using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>What the jobs of a plan do. A task writes only files of its own, and the merge job alone writes the shared ones.</summary>
internal static class SlurmWorker
{
    /// <summary>Gives the task's arrival times and errors.</summary>
    public static IEnumerable<object> RunTask(SlurmPlan plan, int number, IRecipeShell shell, bool allowScript, RunContext context)
    {
        PlannedTask task = plan.Tasks.ElementAtOrDefault(number)
            ?? throw new PulseStatesException("InvalidSetting", Invariant($"has tasks 0 to {plan.Tasks.Length - 1}, and no task {number}."), plan.Folder);
        Recipe recipe = ReadRecipe(plan, shell, allowScript, context);
        ObservationEntry planned = plan.Observations[task.Observation];
        InputSurvey survey = InputSurvey.Of(recipe, [.. planned.Files.Select(file => Path.GetFullPath(file.Path, recipe.Folder))], shell, context);
        if (survey.Observations is not [var found] || !found.Entry.IsUnchanged(planned))
        {
            throw survey.Errors.FirstOrDefault() ?? new PulseStatesException("InputChanged", "has changed since the job was submitted. Submit the recipe again.", planned.Name);
        }

        TimedObservation? timed = task.PulseCount == planned.PulseCount ? new ObservationTimer(recipe, shell).Time(found, context) : null;
        PulseStatesException[] errors = timed?.Errors ?? new StretchWork(recipe, shell).Time(found, task.FirstPulse, task.PulseCount, context);
        if (errors.Length == 0)
        {
            AtomicFile.WriteText(plan.SuccessMark(number), overwrite: true, "");
        }

        return [.. timed?.Toas ?? [], .. errors];
    }

    /// <summary>Writes the shared files, and gives an error for each task that failed.</summary>
    public static IEnumerable<object> Merge(SlurmPlan plan, IRecipeShell shell, bool allowScript, RunContext context)
    {
        // The input is looked at afresh, so that a late job cannot undo what a later run has added.
        Recipe recipe = ReadRecipe(plan, shell, allowScript, context);
        var output = new OutputFolder(recipe.Output);
        using IDisposable turn = output.Lock(context);
        var timer = new ObservationTimer(recipe, shell);
        var ledger = new Ledger(recipe, timer.Settings, InputSurvey.Of(recipe, shell, context), context);
        object[] gathered = new StretchWork(recipe, shell).Gather(ledger, context);
        ILookup<string, int> failed = plan.FailedTasks().ToLookup(task => plan.Observations[plan.Tasks[task].Observation].Id);
        foreach (FoundObservation found in ledger.Survey.Observations.Where(found => failed.Contains(found.Entry.Id) && ledger.RecordOf(found.Entry) is null))
        {
            ledger.Add(timer.Save(found, [], [.. failed[found.Entry.Id].Select(plan.Failure)], context.Apart()).Record);
        }

        ledger.Publish();
        AtomicFile.WriteText(
            Path.Combine(plan.Folder, SlurmPlan.MergeMarkName),
            overwrite: true,
            string.Concat(gathered.OfType<PulseStatesException>().Select(error => error.Message.ReplaceLineEndings(" ") + "\n")));
        return [.. gathered, .. failed.SelectMany(tasks => tasks).Select(plan.Failure)];
    }

    private static Recipe ReadRecipe(SlurmPlan plan, IRecipeShell shell, bool allowScript, RunContext context)
    {
        Recipe recipe = RecipeReader.Read(plan.Recipe, shell, allowScript, context);
        return RecipeSettings.Hash(recipe) == plan.Settings && recipe.Output == plan.Output
            ? recipe
            : throw new PulseStatesException("RecipeChanged", "its settings, template or model have changed since the job was submitted. Submit it again.", plan.Recipe);
    }
}
