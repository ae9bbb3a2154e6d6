using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>One task's work: a whole observation, or with a model some of its rows.</summary>
/// <param name="Observation">An index into the plan's observations.</param>
internal sealed record PlannedTask(int Observation, int FirstPulse, int PulseCount)
{
    internal RowRange Rows => new(FirstPulse, PulseCount);
}

/// <summary>What one submission's jobs are to do. It lies in a folder of its own with their scripts and logs.</summary>
/// <param name="Name">Of that folder, and in the jobs' names.</param>
/// <param name="Settings">The hash of the recipe as written, which the jobs must find unchanged.</param>
/// <param name="ArraySize">Tasks in each job array but the last.</param>
internal sealed record SlurmPlan(
    string Name,
    string Recipe,
    string Output,
    string Settings,
    DateTime Submitted,
    int ArraySize,
    ObservationEntry[] Observations,
    PlannedTask[] Tasks)
{
    public const string FileName = "plan.json";
    public const string TrainingLogName = "train.log";
    public const string MergeLogName = "merge.log";

    /// <summary>The merge job writes this last of all, with a line for each of its errors.</summary>
    public const string MergeMarkName = "merge.done";

    private const string Format = "PulseStates Slurm plan";
    private const int FormatVersion = 1;
    private const int QuotedLogLines = 3;

    /// <summary>The number of the training whose model the tasks use; null if the recipe trains none.</summary>
    public int? Training { get; init; }

    /// <summary>Whether that training was unfinished, so that a job does it before the tasks.</summary>
    public bool Trains { get; init; }

    internal string Folder => Path.Combine(new OutputFolder(Output).Submissions, Name);

    internal PlanOrigin Origin => new(Recipe, Output, Settings, Training);

    internal int ArrayCount => (Tasks.Length + ArraySize - 1) / ArraySize;

    internal string TrainingJobName => $"pulsestates-{Name}-train";

    internal string MergeJobName => $"pulsestates-{Name}-merge";

    internal string[] JobNames => [.. ArrayJobNames, TrainingJobName, MergeJobName];

    private string[] ArrayJobNames => [.. Enumerable.Range(0, ArrayCount).Select(ArrayJobName)];

    public static SlurmPlan Read(string path) => StoredJson.ReadRecord<SlurmPlan>(path, Format, FormatVersion);

    public static string LastWords(string log)
    {
        if (!File.Exists(log))
        {
            return "It left no log, so it was cancelled or its node could not reach this folder.";
        }

        const StringSplitOptions NoBlanks = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string end = string.Join(' ', Disk.ReadText(log).Split('\n', NoBlanks).TakeLast(QuotedLogLines));
        return end.Length > 0 ? $"Its log ends: {end}" : "Its log is empty.";
    }

    public void Write()
    {
        string text = StoredJson.WriteRecord(this, Format, FormatVersion);
        AtomicFile.WriteText(Path.Combine(Folder, FileName), overwrite: true, text);
    }

    public string ArrayJobName(int array) => Invariant($"pulsestates-{Name}-{array}");

    /// <summary>The number of the task that a queued job is, if it is one of this plan's.</summary>
    public int? TaskOf(QueuedJob job)
    {
        int array = Array.IndexOf(ArrayJobNames, job.Name);
        return array < 0 ? null : array * ArraySize + job.Index;
    }

    public ObservationEntry ObservationOf(int task) => Observations[Tasks[task].Observation];

    public string Log(int task) => Path.Combine(Folder, Invariant($"task-{task / ArraySize}-{task % ArraySize}.log"));

    /// <summary>A task writes this last. Slurm forgets a job's state within minutes unless it has accounting.</summary>
    public string SuccessMark(int task) => Path.ChangeExtension(Log(task), ".ok");

    /// <summary>Once the tasks have ended.</summary>
    public int[] FailedTasks() => [.. Enumerable.Range(0, Tasks.Length).Where(task => !File.Exists(SuccessMark(task)))];

    public PulseStatesException Failure(int task)
    {
        string message = Invariant($"task {task}, for {ObservationOf(task).Name}, failed. {LastWords(Log(task))}");
        return new PulseStatesException("TaskFailed", message, Log(task));
    }
}
