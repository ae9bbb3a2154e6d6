using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>Finds what a recipe has left to do that no job is doing, and hands it to Slurm.</summary>
/// <param name="options">The user's, which outrank the recipe's.</param>
internal sealed class SlurmSubmitter(Recipe recipe, IRecipeShell shell, SlurmOptions options, Launcher launcher, bool force)
{
    private readonly OutputFolder _output = new(recipe.Output);
    private readonly SlurmOptions _options = options.Over(recipe.Slurm);
    private readonly StretchWork _stretches = new(recipe, shell);
    private readonly string _settings = RecipeSettings.Hash(recipe);

    /// <summary>The scripts that a submission would have. Nothing is written, and Slurm need not be there.</summary>
    public (PulseStatesException[] Errors, JobScript[] Scripts) Preview(RunContext context)
    {
        _output.CheckOwned(force);
        (int arraySize, ActivePlan[] active) = (SlurmClient.DefaultArraySize, []);
        try
        {
            SlurmClient.Require();
            (arraySize, active) = (SlurmClient.LargestArray(context), ActivePlans(context));
        }
        catch (PulseStatesException exception) when (exception.ErrorId is "SlurmNotFound" or "SlurmFailed")
        {
            context.Warn(Invariant($"The scripts assume an empty queue and a MaxArraySize of {arraySize}. {exception.Message}"));
        }

        Ledger ledger = Survey(context);
        SlurmPlan plan = Plan(ledger, active, arraySize, context);
        return (ledger.Survey.Errors, plan.Tasks.Length == 0 ? [] : JobScripts.Of(plan, _options, launcher));
    }

    /// <summary>Gives the errors of files that cannot be read, and the submission.</summary>
    public (PulseStatesException[] Errors, Submission Submission) Submit(RunContext context)
    {
        SlurmClient.Require();
        int arraySize = SlurmClient.LargestArray(context);
        _output.CheckOwned(force);
        using IDisposable turn = _output.Lock(context);

        // The queue comes before the records: a task that ends between the two has then left its result.
        ActivePlan[] active = ActivePlans(context);
        Ledger ledger = Survey(context);
        SlurmPlan plan = Plan(ledger, active, arraySize, context);
        string[] earlier = [.. active.SelectMany(other => other.Jobs.Where(job => job.Index is not null)).Select(job => job.JobId).Distinct()];
        PulseStatesException[] errors = [.. ledger.Survey.Errors, .. _stretches.Gather(ledger, context).OfType<PulseStatesException>()];
        ledger.Publish();
        string[] jobs = plan.Tasks.Length == 0 ? [] : Submit(plan, earlier);
        return (errors, new Submission(plan, jobs, [.. active.Select(other => other.Plan)]));
    }

    private Ledger Survey(RunContext context) => new(recipe, _settings, InputSurvey.Of(recipe, shell, context), context);

    private SlurmPlan Plan(Ledger ledger, ActivePlan[] active, int arraySize, RunContext context)
    {
        ILookup<string, (ObservationEntry Entry, PlannedTask Task)> queued = (
            from other in active
            where other.Plan.Settings == _settings
            from number in other.Jobs.Select(other.Plan.TaskOf).OfType<int>()
            let task = other.Plan.Tasks[number]
            select (Entry: other.Plan.Observations[task.Observation], Task: task)).ToLookup(item => item.Entry.Id);

        var observations = new List<ObservationEntry>();
        var tasks = new List<PlannedTask>();
        foreach (FoundObservation found in ledger.ToDo(force))
        {
            IEnumerable<(int, int)> underWay = queued[found.Entry.Id].Where(item => found.Entry.IsUnchanged(item.Entry)).Select(item => (item.Task.FirstPulse, item.Task.PulseCount));
            PlannedTask[] missing = [.. _stretches.Missing(found.Entry, _options.PulsesPerTask, underWay).Select(rows => new PlannedTask(observations.Count, rows.First, rows.Count))];
            if (missing.Length > 0)
            {
                observations.Add(found.Entry);
                tasks.AddRange(missing);
            }
        }

        DateTime now = DateTime.UtcNow;
        string name = Invariant($"{now:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..6]}");
        return new SlurmPlan(name, recipe.Path, recipe.Output, _settings, now, arraySize, [.. observations], [.. tasks]);
    }

    /// <param name="earlier">Arrays of earlier submissions that are still at work, and whose results the merge job needs too.</param>
    private string[] Submit(SlurmPlan plan, string[] earlier)
    {
        if (plan.Folder.Contains('\\'))
        {
            throw new PulseStatesException("InvalidSetting", "has a backslash in its name, which Slurm drops from the names of logs. Give another output folder.", recipe.Output);
        }

        Disk.CreateFolder(plan.Folder);
        AtomicFile.WriteText(Path.Combine(plan.Folder, SlurmPlan.FileName), true, StoredJson.WriteRecord(plan, SlurmPlan.Format, 1));
        JobScript[] scripts = JobScripts.Of(plan, _options, launcher);
        var jobs = new List<string>();
        try
        {
            foreach (JobScript script in scripts)
            {
                // A throttle holds within one array, so with one the arrays take turns. The merge job follows failed tasks too, to report them.
                string[] before = script == scripts[^1] ? [.. earlier, .. jobs] : _options.Concurrency is null ? [] : jobs.Count > 0 ? [jobs[^1]] : earlier;
                string[] dependency = before.Length > 0 ? [$"--dependency=afterany:{string.Join(':', before)}"] : [];
                AtomicFile.WriteText(script.Path, overwrite: true, script.Text);
                jobs.Add(SlurmClient.Submit([.. script.Arguments, .. dependency, script.Path]));
            }
        }
        catch (PulseStatesException)
        {
            if (jobs.Count > 0)
            {
                SlurmClient.Cancel(jobs);
            }

            Disk.Delete(plan.Folder);
            throw;
        }

        return [.. jobs];
    }

    /// <summary>Earlier submissions with jobs in the queue. They are found by name, so that even a submission that was killed halfway counts.</summary>
    private ActivePlan[] ActivePlans(RunContext context)
    {
        string[] folders = Directory.Exists(_output.Submissions) ? Disk.Read(_output.Submissions, () => Directory.GetDirectories(_output.Submissions)) : [];
        SlurmPlan[] open =
        [
            .. from folder in folders
               let path = Path.Combine(folder, SlurmPlan.FileName)
               where File.Exists(path) && !File.Exists(Path.Combine(folder, SlurmPlan.MergeMarkName))
               select SlurmPlan.Read(path),
        ];
        QueuedJob[] queue = open.Length > 0 ? SlurmClient.Queue(open.SelectMany(plan => plan.JobNames), context) : [];
        return [.. open.Select(plan => new ActivePlan(plan, [.. queue.Where(job => plan.JobNames.Contains(job.Name))])).Where(active => active.Jobs.Length > 0)];
    }

    private sealed record ActivePlan(SlurmPlan Plan, QueuedJob[] Jobs);
}
