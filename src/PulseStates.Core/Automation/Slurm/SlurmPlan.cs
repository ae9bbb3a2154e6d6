using PulseStates.Core.Automation.Runs;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>One task's work: a whole observation, or with a model some of its rows.</summary>
/// <param name="Observation">An index into the plan's observations.</param>
internal sealed record PlannedTask(int Observation, int FirstPulse, int PulseCount);

/// <summary>What one submission's jobs are to do. It lies in a folder of its own with their scripts and logs.</summary>
/// <param name="Name">Of that folder, and in the jobs' names.</param>
/// <param name="Settings">The hash of the recipe's settings, which the jobs must find unchanged.</param>
/// <param name="ArraySize">Tasks in each job array but the last.</param>
internal sealed record SlurmPlan(
    string Name, string Recipe, string Output, string Settings, DateTime Submitted, int ArraySize, ObservationEntry[] Observations, PlannedTask[] Tasks)
{
    public const string FileName = "plan.json", MergeMarkName = "merge.done";

    public const string Format = "PulseStates Slurm plan";

    internal string Folder => Path.Combine(new OutputFolder(Output).Submissions, Name);

    internal int ArrayCount => (Tasks.Length + ArraySize - 1) / ArraySize;

    internal string MergeJobName => $"pulsestates-{Name}-merge";

    internal string MergeLog => Path.Combine(Folder, "merge.log");

    internal IEnumerable<string> JobNames => Enumerable.Range(0, ArrayCount).Select(ArrayJobName).Append(MergeJobName);

    public static SlurmPlan Read(string path) => StoredJson.ReadRecord<SlurmPlan>(path, Format, 1);

    public string ArrayJobName(int array) => Invariant($"pulsestates-{Name}-{array}");

    /// <summary>The number of the task that a queued job is, if it is one of this plan's.</summary>
    public int? TaskOf(QueuedJob job) => Enumerable.Range(0, ArrayCount).Where(array => ArrayJobName(array) == job.Name).Select(array => array * ArraySize + job.Index).FirstOrDefault();

    public string Log(int task) => Path.Combine(Folder, Invariant($"task-{task / ArraySize}-{task % ArraySize}.log"));

    /// <summary>A task writes this last of all. Slurm forgets a job's state within minutes unless it has accounting.</summary>
    public string SuccessMark(int task) => Path.ChangeExtension(Log(task), ".ok");

    /// <summary>Once the tasks have ended.</summary>
    public int[] FailedTasks() => [.. Enumerable.Range(0, Tasks.Length).Where(task => !File.Exists(SuccessMark(task)))];

    public PulseStatesException Failure(int task) =>
        new("TaskFailed", Invariant($"task {task}, for {Observations[Tasks[task].Observation].Name}, failed. {LastWords(Log(task))}"), Log(task));

    public static string LastWords(string log) => !File.Exists(log)
        ? "It left no log, so it was cancelled or its node could not reach this folder."
        : Disk.Read(log, () => File.ReadLines(log).Where(line => line.Trim().Length > 0).TakeLast(3).ToArray()) is { Length: > 0 } lines
            ? $"Its log ends: {string.Join(' ', lines.Select(line => line.Trim()))}"
            : "Its log is empty.";
}
