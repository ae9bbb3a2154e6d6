using System.Text.RegularExpressions;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>How a job starts this same PowerShell with this same module.</summary>
/// <param name="Shell">The program and its first arguments.</param>
/// <param name="Manifest">PulseStates.psd1.</param>
internal sealed record Launcher(string[] Shell, string Manifest, bool AllowScript);

/// <summary>A batch script, and the options that sbatch gets with it apart from its dependencies.</summary>
internal sealed record JobScript(string Path, string Text, string[] Arguments)
{
    public override string ToString() => $"# sbatch {string.Join(' ', Arguments.Append(Path).Select(JobScripts.Quote))}\n{Text}";
}

/// <summary>Writes a plan's batch scripts. Paths reach PowerShell in the environment, so that only the shell's quotes stand around them.</summary>
internal static partial class JobScripts
{
    /// <summary>One for each array, and last the merge job's.</summary>
    public static JobScript[] Of(SlurmPlan plan, SlurmOptions options, Launcher launcher)
    {
        JobScript Script(string file, string name, string log, string work, params string[] more) => new(
            Path.Combine(plan.Folder, file),
            Text(plan, launcher, work),
            [$"--job-name={name}", $"--chdir={plan.Folder}", $"--output={Pattern(plan.Folder)}/{log}", .. options.Arguments(), .. more]);

        string throttle = options.Concurrency is { } most ? Invariant($"%{most}") : "";
        return
        [
            .. Enumerable.Range(0, plan.ArrayCount).Select(array => Script(
                Invariant($"tasks-{array}.sh"),
                plan.ArrayJobName(array),
                Invariant($"task-{array}-%a.log"),
                Invariant($"-Task ({array * plan.ArraySize} + $env:SLURM_ARRAY_TASK_ID)"),
                Invariant($"--array=0-{Math.Min(plan.ArraySize, plan.Tasks.Length - array * plan.ArraySize) - 1}{throttle}"))),
            Script("merge.sh", plan.MergeJobName, Path.GetFileName(plan.MergeLog), "-Merge"),
        ];
    }

    public static string Quote(string word) => Plain().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>In the name of a log, % starts a field.</summary>
    private static string Pattern(string folder) => folder.Replace("%", "%%", StringComparison.Ordinal);

    private static string Text(SlurmPlan plan, Launcher launcher, string work) => $"""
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
