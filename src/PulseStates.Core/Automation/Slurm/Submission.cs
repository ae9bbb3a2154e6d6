namespace PulseStates.Core.Automation.Slurm;

/// <summary>What one call handed to Slurm.</summary>
/// <param name="JobIds">The arrays and last the merge job; none if nothing was missing.</param>
/// <param name="Earlier">Submissions of the same output folder that were still at work.</param>
internal sealed record Submission(SlurmPlan Plan, string[] JobIds, SlurmPlan[] Earlier)
{
    /// <summary>A controller may be restarting, or too busy to answer.</summary>
    private const int MostFailedPolls = 10;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5), LongestPause = TimeSpan.FromSeconds(30);

    private SlurmPlan[] Plans => JobIds.Length > 0 ? [.. Earlier, Plan] : Earlier;

    public PulsePipelineJob Describe(bool hasEnded) => new()
    {
        Recipe = Plan.Recipe,
        ArrayJobIds = [.. JobIds.SkipLast(1)],
        MergeJobId = JobIds.LastOrDefault(),
        TaskCount = Plan.Tasks.Length,
        FailedTasks = hasEnded ? Plan.FailedTasks() : [],
        Folder = JobIds.Length > 0 ? Plan.Folder : null,
        State = Plans.Length == 0 ? PipelineJobState.UpToDate
            : !hasEnded ? PipelineJobState.Submitted
            : Failures().Length > 0 ? PipelineJobState.Failed
            : PipelineJobState.Completed,
    };

    /// <summary>Returns when no job of this submission or the earlier ones is left in the queue. A stop leaves them running.</summary>
    public void Wait(RunContext context)
    {
        int failedPolls = 0, total = Plans.Sum(plan => plan.Tasks.Length + 1);
        for (TimeSpan pause = FirstPause; total > 0; pause = pause < LongestPause ? 1.1 * pause : pause)
        {
            context.Token.WaitHandle.WaitOne(pause);
            try
            {
                int left = SlurmClient.Queue(Plans.SelectMany(plan => plan.JobNames), context).Length;
                if (left == 0)
                {
                    return;
                }

                context.Progress(Invariant($"{left} of {total} jobs are waiting or running"), 1 - (double)left / total);
                failedPolls = 0;
            }
            catch (PulseStatesException exception) when (++failedPolls < MostFailedPolls)
            {
                context.Warn(exception.Message);
            }
        }
    }

    /// <summary>Once the jobs have ended.</summary>
    public PulseStatesException[] Failures() => [.. Plans.SelectMany(plan => plan.FailedTasks().Select(plan.Failure).Concat(MergeFailures(plan)))];

    private static PulseStatesException[] MergeFailures(SlurmPlan plan)
    {
        string mark = Path.Combine(plan.Folder, SlurmPlan.MergeMarkName);
        return File.Exists(mark)
            ? [.. Disk.Read(mark, () => File.ReadAllLines(mark)).Select(message => new PulseStatesException("MergeFailed", message))]
            : [new PulseStatesException("MergeFailed", $"the merge job failed. {SlurmPlan.LastWords(plan.MergeLog)}", plan.MergeLog)];
    }
}
