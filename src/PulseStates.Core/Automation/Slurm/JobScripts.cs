using System.Text.RegularExpressions;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>How a job starts this same PowerShell with this same module.</summary>
/// <param name="Shell">The program and its first arguments.</param>
/// <param name="Manifest">PulseStates.psd1.</param>
internal sealed record Launcher(string[] Shell, string Manifest, bool AllowScript);

/// <summary>A submission's jobs, in the order in which they run.</summary>
internal enum JobKind
{
    Training,
    Array,
    Merge,
}

/// <summary>A batch script, and the options that sbatch gets with it apart from its dependencies.</summary>
internal sealed record JobScript(JobKind Kind, string Path, string Text, string[] Arguments)
{
    public override string ToString() =>
        $"# sbatch {string.Join(' ', Arguments.Append(Path).Select(JobScripts.Quote))}\n{Text}";
}

/// <summary>
/// Writes a plan's batch scripts. Paths reach PowerShell in the environment, so that only the shell's quotes stand
/// around them.
/// </summary>
internal sealed partial class JobScripts(SlurmPlan plan, SlurmOptions options, Launcher launcher)
{
    public static string Quote(string word) =>
        Plain().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>None if the plan has no task.</summary>
    public JobScript[] All()
    {
        JobScript[] training = plan.Trains ? [Training()] : [];
        IEnumerable<JobScript> arrays = Enumerable.Range(0, plan.ArrayCount).Select(Array);
        return plan.Tasks.Length == 0 ? [] : [.. training, .. arrays, Merge()];
    }

    private JobScript Training() =>
        Script(JobKind.Training, "train.sh", plan.TrainingJobName, SlurmPlan.TrainingLogName, "-Train");

    private JobScript Merge() => Script(JobKind.Merge, "merge.sh", plan.MergeJobName, SlurmPlan.MergeLogName, "-Merge");

    private JobScript Array(int array)
    {
        int firstTask = array * plan.ArraySize;
        int lastIndex = Math.Min(plan.ArraySize, plan.Tasks.Length - firstTask) - 1;
        string throttle = options.Concurrency is int most ? Invariant($"%{most}") : "";
        JobScript script = Script(
            JobKind.Array,
            Invariant($"tasks-{array}.sh"),
            plan.ArrayJobName(array),
            Invariant($"task-{array}-%a.log"),
            Invariant($"-Task ({firstTask} + $env:SLURM_ARRAY_TASK_ID)"));
        return script with { Arguments = [.. script.Arguments, Invariant($"--array=0-{lastIndex}{throttle}")] };
    }

    /// <param name="work">The last arguments of Invoke-PulsePipeline.</param>
    private JobScript Script(JobKind kind, string file, string jobName, string log, string work)
    {
        // In the name of a log, % starts a field.
        string logFolder = plan.Folder.Replace("%", "%%", StringComparison.Ordinal);
        string[] arguments =
            [$"--job-name={jobName}", $"--chdir={plan.Folder}", $"--output={logFolder}/{log}", .. options.Arguments()];
        return new JobScript(kind, Path.Combine(plan.Folder, file), Text(work), arguments);
    }

    private string Text(string work) => $"""
        #!/bin/sh
        export PULSESTATES_MODULE={Quote(launcher.Manifest)}
        export PULSESTATES_PLAN={Quote(Path.Combine(plan.Folder, SlurmPlan.FileName))}
        export NO_COLOR=1
        exec {string.Join(' ', launcher.Shell.Select(Quote))} -NoProfile -NonInteractive -Command '
            Import-Module $env:PULSESTATES_MODULE -ErrorAction Stop
            Invoke-PulsePipeline -Plan $env:PULSESTATES_PLAN {work}{(launcher.AllowScript ? " -AllowScript" : "")}'

        """;

    [GeneratedRegex(@"\A[A-Za-z0-9_./=:,%+-]+\z")]
    private static partial Regex Plain();
}
