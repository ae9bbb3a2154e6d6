using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>An earlier submission, with those of its jobs that are waiting or running.</summary>
internal sealed record ActivePlan(SlurmPlan Plan, QueuedJob[] Jobs);

/// <summary>What the cluster allows, and what it is doing for one output folder.</summary>
/// <param name="ArraySize">The most tasks in one array.</param>
internal sealed record SlurmQueue(int ArraySize, ActivePlan[] Active)
{
    public SlurmPlan[] Plans => Array.ConvertAll(Active, active => active.Plan);

    public string[] ArrayJobIds
    {
        get
        {
            IEnumerable<QueuedJob> tasks = Active.SelectMany(active => active.Jobs).Where(job => job.Index is not null);
            return [.. tasks.Select(job => job.JobId).Distinct()];
        }
    }

    /// <summary>Jobs are found by their names, so that even a submission that was killed halfway counts.</summary>
    public static SlurmQueue Read(OutputFolder output, int arraySize, RunContext context)
    {
        SlurmPlan[] open = [.. Disk.FoldersIn(output.Submissions).Select(UnmergedPlan).OfType<SlurmPlan>()];
        QueuedJob[] jobs = open.Length > 0 ? SlurmClient.Queue(open.SelectMany(plan => plan.JobNames), context) : [];
        ILookup<string, QueuedJob> byName = jobs.ToLookup(job => job.Name);
        ActivePlan WithJobs(SlurmPlan plan) => new(plan, [.. plan.JobNames.SelectMany(name => byName[name])]);
        return new SlurmQueue(arraySize, [.. open.Select(WithJobs).Where(active => active.Jobs.Length > 0)]);
    }

    /// <summary>For -WhatIf, which works where there is no Slurm.</summary>
    public static SlurmQueue ReadOrAssume(OutputFolder output, RunContext context)
    {
        try
        {
            SlurmClient.Require();
            return Read(output, SlurmClient.LargestArray(context), context);
        }
        catch (PulseStatesException exception) when (exception.ErrorId is "SlurmNotFound" or "SlurmFailed")
        {
            string assumed = Invariant($"an empty queue and a MaxArraySize of {SlurmClient.DefaultArraySize}");
            context.Warn($"The scripts assume {assumed}. {exception.Message}");
            return new SlurmQueue(SlurmClient.DefaultArraySize, []);
        }
    }

    /// <summary>By the observation's id, the rows that queued tasks will time with this recipe and model.</summary>
    public ILookup<string, (ObservationEntry Entry, RowRange Rows)> UnderWay(PlanOrigin origin)
    {
        var tasks = new List<(ObservationEntry Entry, RowRange Rows)>();
        foreach ((SlurmPlan plan, QueuedJob[] jobs) in Active)
        {
            if (plan.Settings == origin.Settings && plan.Training == origin.Training)
            {
                IEnumerable<int> numbers = jobs.Select(plan.TaskOf).OfType<int>();
                tasks.AddRange(numbers.Select(number => (plan.ObservationOf(number), plan.Tasks[number].Rows)));
            }
        }

        return tasks.ToLookup(task => task.Entry.Id);
    }

    private static SlurmPlan? UnmergedPlan(string folder)
    {
        string path = Path.Combine(folder, SlurmPlan.FileName);
        bool isMerged = File.Exists(Path.Combine(folder, SlurmPlan.MergeMarkName));
        return File.Exists(path) && !isMerged ? SlurmPlan.Read(path) : null;
    }
}
