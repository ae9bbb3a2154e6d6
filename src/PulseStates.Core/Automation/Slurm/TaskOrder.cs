using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>
/// All that one task needs to know, in a file of its own. The plan lists every file of the campaign, and a task that
/// read it would slow down as the campaign grows.
/// </summary>
/// <param name="Observation">With only the files that the task opens, and the number of their rows.</param>
/// <param name="SuccessMark">The file that tells that the task ended well.</param>
/// <param name="Stretch">Null if the task times the whole observation.</param>
internal sealed record TaskOrder(
    PlanOrigin Origin,
    ObservationEntry Observation,
    string SuccessMark,
    StretchOrder? Stretch)
{
    private const string Format = "PulseStates Slurm task";
    private const int FormatVersion = 1;

    /// <summary>With all the files of the task's observation.</summary>
    /// <param name="settings">The hash of the recipe with its model.</param>
    public static TaskOrder Of(SlurmPlan plan, int number, string settings)
    {
        ObservationEntry whole = plan.ObservationOf(number);
        RowRange rows = plan.Tasks[number].Rows;
        string folder = StretchStore.FolderOf(new OutputFolder(plan.Output), settings, whole);
        StretchOrder? stretch = rows.Count == whole.PulseCount ? null : new(rows, whole.PulseCount, folder);
        return new TaskOrder(plan.Origin, whole, plan.SuccessMark(number), stretch);
    }

    public static TaskOrder Read(string planPath, int number)
    {
        string path = PathOf(Path.GetDirectoryName(planPath)!, number);
        if (File.Exists(path))
        {
            return StoredJson.ReadRecord<TaskOrder>(path, Format, FormatVersion);
        }

        // Release 0.1.0 wrote the plan alone.
        SlurmPlan plan = SlurmPlan.Read(planPath);
        string range = Invariant($"has tasks 0 to {plan.Tasks.Length - 1}, and no task {number}.");
        return number >= 0 && number < plan.Tasks.Length
            ? Of(plan, number, plan.Settings)
            : throw new PulseStatesException("InvalidSetting", range, plan.Folder);
    }

    public void Write(string planFolder, int number)
    {
        string path = PathOf(planFolder, number);
        Disk.CreateFolder(Path.GetDirectoryName(path)!);
        AtomicFile.WriteText(path, overwrite: true, StoredJson.WriteRecord(this, Format, FormatVersion));
    }

    private static string PathOf(string planFolder, int number) =>
        Path.Combine(planFolder, "tasks", Invariant($"{number}.json"));
}

/// <summary>The part of an observation that one task times.</summary>
/// <param name="Rows">Counted in the whole observation.</param>
/// <param name="WholeCount">The rows of the whole.</param>
/// <param name="Folder">Where its sums go.</param>
internal sealed record StretchOrder(RowRange Rows, int WholeCount, string Folder)
{
    /// <summary>The rows in the files that come before those that the task opens.</summary>
    public int SkippedRows { get; init; }

    /// <summary>That of the whole, which a few of its files might judge otherwise.</summary>
    public RowLayout RowLayout { get; init; }
}
