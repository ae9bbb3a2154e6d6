using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Training;
using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>Hands to Slurm what a recipe has left to do that no job is doing.</summary>
/// <param name="given">The user's options, which outrank the recipe's.</param>
internal sealed class SlurmSubmitter(
    Recipe written, IRecipeShell shell, SlurmOptions given, Launcher launcher, RunOptions run, RunContext context)
{
    private readonly OutputFolder _output = new(written.Output);
    private readonly ModelShelf _shelf = new(written);
    private readonly SlurmOptions _options = given.Over(written.Slurm);

    /// <summary>The scripts that a submission would have. Nothing is written, and Slurm need not be there.</summary>
    public (PulseStatesException[] Errors, JobScript[] Scripts) Preview()
    {
        _output.CheckOwned(run.Force);
        SlurmQueue queue = SlurmQueue.ReadOrAssume(_output, context);
        InputSurvey survey = InputSurvey.Of(written, shell, context);
        TrainingChoice? training = _shelf.Choose(survey, run.Retrain, shell, context);
        SlurmPlan plan = new SlurmPlanner(written, training, survey, context).Plan(queue, _options, run.Force);
        return (survey.Errors, new JobScripts(plan, _options, launcher).All());
    }

    /// <summary>Gives the errors of files that cannot be read, and the submission.</summary>
    public (PulseStatesException[] Errors, Submission Submission) Submit()
    {
        SlurmClient.Require();
        int arraySize = SlurmClient.LargestArray(context);
        _output.CheckOwned(run.Force);
        using IDisposable turn = _output.Lock(context);

        // The queue comes before the records: a task that ends between the two has then left its result.
        SlurmQueue queue = SlurmQueue.Read(_output, arraySize, context);
        InputSurvey survey = InputSurvey.Of(written, shell, context);
        TrainingChoice? training = _shelf.Choose(survey, run.Retrain, shell, context);
        var planner = new SlurmPlanner(written, training, survey, context);
        SlurmPlan plan = planner.Plan(queue, _options, run.Force);

        // Until a new model exists, the shared files stay those of the old one.
        PulseStatesException[] errors = planner.Ledger is { } ledger ? Publish(planner.Recipe, ledger, plan) : [];
        SubmittedJob[] jobs = plan.Tasks.Length == 0 ? [] : Submit(plan, planner, training, queue.ArrayJobIds);
        return ([.. survey.Errors, .. errors], new Submission(plan, jobs, queue.Plans));
    }

    /// <summary>Brings the shared files up to date with what earlier jobs left.</summary>
    private PulseStatesException[] Publish(Recipe recipe, Ledger ledger, SlurmPlan plan)
    {
        List<PulseStatesException> errors =
            [.. new StretchWork(recipe, shell).Gather(ledger, context).OfType<PulseStatesException>()];
        LedgerLine[] lines = ledger.Publish();
        if (plan.Tasks.Length == 0)
        {
            errors.AddRange(new CampaignProducts(recipe, shell).Write(lines, ledger.Survey.Errors, context));
        }

        return [.. errors];
    }

    /// <summary>All the plan's jobs or, if Slurm refuses one, none.</summary>
    /// <param name="earlier">Arrays of earlier submissions that are still at work.</param>
    private SubmittedJob[] Submit(SlurmPlan plan, SlurmPlanner planner, TrainingChoice? training, string[] earlier)
    {
        CheckFolderName(plan);
        var jobs = new List<SubmittedJob>();
        try
        {
            Store(plan, planner, training);
            foreach (JobScript script in new JobScripts(plan, _options, launcher).All())
            {
                string[] before = JobsBefore(script.Kind, jobs, earlier);
                string[] dependency = before.Length > 0 ? [$"--dependency=afterany:{string.Join(':', before)}"] : [];
                AtomicFile.WriteText(script.Path, overwrite: true, script.Text);
                string id = SlurmClient.Submit([.. script.Arguments, .. dependency, script.Path]);
                jobs.Add(new SubmittedJob(script.Kind, id));
            }
        }
        catch (PulseStatesException)
        {
            Withdraw(plan, training, jobs);
            throw;
        }

        return [.. jobs];
    }

    private void CheckFolderName(SlurmPlan plan)
    {
        if (plan.Folder.Contains('\\'))
        {
            const string Cause = "has a backslash in its name, which Slurm drops from the names of logs.";
            throw new PulseStatesException("InvalidSetting", $"{Cause} Give another output folder.", written.Output);
        }
    }

    private void Store(SlurmPlan plan, SlurmPlanner planner, TrainingChoice? training)
    {
        if (training is not null)
        {
            _shelf.Begin(training);
        }

        Disk.CreateFolder(plan.Folder);
        foreach ((int number, TaskOrder order) in planner.Orders(plan).Index())
        {
            order.Write(plan.Folder, number);
        }

        plan.Write();
    }

    /// <summary>A job follows these however they end, so that it can report their failure.</summary>
    private string[] JobsBefore(JobKind kind, List<SubmittedJob> own, string[] earlier)
    {
        string[] ownIds = [.. own.Select(job => job.Id)];
        string[] training = [.. own.Where(job => job.Kind == JobKind.Training).Select(job => job.Id)];
        return kind switch
        {
            JobKind.Training => [],
            JobKind.Merge => [.. earlier, .. ownIds],
            _ when _options.Concurrency is null => training,

            // A throttle holds within one array, so with one the arrays take turns.
            _ when own is [.., { Kind: JobKind.Array } previous] => [previous.Id],
            _ => [.. earlier, .. training],
        };
    }

    private static void Withdraw(SlurmPlan plan, TrainingChoice? training, List<SubmittedJob> jobs)
    {
        if (jobs.Count > 0)
        {
            SlurmClient.Cancel(jobs.Select(job => job.Id));
        }

        Disk.Delete(plan.Folder);
        if (training is { IsNew: true })
        {
            Disk.Delete(training.Folder.Root);
        }
    }
}
