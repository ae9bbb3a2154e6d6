using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

internal sealed record SubmittedJob(JobKind Kind, string Id);

/// <summary>What one call handed to Slurm.</summary>
/// <param name="Jobs">None if nothing was missing.</param>
/// <param name="Earlier">Submissions of the same output folder that were still at work.</param>
internal sealed record Submission(SlurmPlan Plan, SubmittedJob[] Jobs, SlurmPlan[] Earlier)
{
    /// <summary>A controller may be restarting, or too busy to answer.</summary>
    private const int MostFailedPolls = 10;

    private const double FirstPauseSeconds = 0.5;
    private const double LongestPauseSeconds = 30;
    private const double PauseGrowth = 1.1;

    private SlurmPlan[] Plans => Jobs.Length > 0 ? [.. Earlier, Plan] : Earlier;

    public PulsePipelineJob Describe(bool hasEnded) => new()
    {
        Recipe = Plan.Recipe,
        TrainingJobId = IdsOf(JobKind.Training).SingleOrDefault(),
        ArrayJobIds = IdsOf(JobKind.Array),
        MergeJobId = IdsOf(JobKind.Merge).SingleOrDefault(),
        TaskCount = Plan.Tasks.Length,
        FailedTasks = hasEnded ? Plan.FailedTasks() : [],
        Folder = Jobs.Length > 0 ? Plan.Folder : null,
        State = State(hasEnded),
    };

    /// <summary>Returns when no job of this or the earlier submissions is left. A stop leaves them running.</summary>
    public void Wait(RunContext context)
    {
        RunContext urgent = context.Urgent();
        int total = Plans.Sum(plan => plan.Tasks.Length + (plan.Trains ? 2 : 1));
        int left = total;
        int failedPolls = 0;
        for (double pause = FirstPauseSeconds; left > 0; pause = Math.Min(PauseGrowth * pause, LongestPauseSeconds))
        {
            context.Progress(Invariant($"{left} of {total} jobs are waiting or running"), 1 - (double)left / total);
            context.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause));
            try
            {
                left = SlurmClient.Queue(Plans.SelectMany(plan => plan.JobNames), context).Length;
                failedPolls = 0;
            }
            catch (PulseStatesException exception) when (failedPolls + 1 < MostFailedPolls)
            {
                failedPolls++;
                urgent.Warn(exception.Message);
            }
        }
    }

    /// <summary>Once the jobs have ended.</summary>
    public PulseStatesException[] Failures() => [.. Plans.SelectMany(FailuresOf)];

    private static IEnumerable<PulseStatesException> FailuresOf(SlurmPlan plan)
    {
        // Without a model every other job fails too, and has nothing to add.
        if (plan.Origin.TrainingFailure(plan.Folder) is { } failure)
        {
            return [failure];
        }

        return plan.FailedTasks().Select(plan.Failure).Concat(MergeFailures(plan));
    }

    private static IEnumerable<PulseStatesException> MergeFailures(SlurmPlan plan)
    {
        string mark = Path.Combine(plan.Folder, SlurmPlan.MergeMarkName);
        if (File.Exists(mark))
        {
            string[] messages = Disk.ReadText(mark).Split('\n', StringSplitOptions.RemoveEmptyEntries);
            return messages.Select(message => new PulseStatesException("MergeFailed", message));
        }

        string log = Path.Combine(plan.Folder, SlurmPlan.MergeLogName);
        return [new PulseStatesException("MergeFailed", $"the merge job failed. {SlurmPlan.LastWords(log)}", log)];
    }

    private string[] IdsOf(JobKind kind) => [.. Jobs.Where(job => job.Kind == kind).Select(job => job.Id)];

    private PipelineJobState State(bool hasEnded)
    {
        if (Plans.Length == 0)
        {
            return PipelineJobState.UpToDate;
        }

        if (!hasEnded)
        {
            return PipelineJobState.Submitted;
        }

        return Failures().Length > 0 ? PipelineJobState.Failed : PipelineJobState.Completed;
    }
}
