using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>A job, or one task of an array, that is waiting or running.</summary>
/// <param name="JobId">That of the whole array.</param>
/// <param name="Index">In the array; null for a plain job.</param>
internal sealed record QueuedJob(string JobId, int? Index, string Name);

/// <summary>Slurm's own programs. Arguments go to them as they are, through no shell.</summary>
internal static partial class SlurmClient
{
    public const int DefaultArraySize = 1001;

    private static readonly string[] Programs = ["sbatch", "squeue", "scontrol", "scancel"];

    public static void Require()
    {
        if (Programs.Where(program => Find(program) is null).ToArray() is { Length: > 0 } missing)
        {
            throw new PulseStatesException(
                "SlurmNotFound",
                $"Slurm is missing: the PATH has no {string.Join(", ", missing)}. Submit from a login node of the cluster, or run the recipe here with Invoke-PulsePipeline.");
        }
    }

    /// <summary>The most tasks in one array. MaxArraySize bounds the index, and max_array_tasks the count; 0 turns arrays off.</summary>
    public static int LargestArray(RunContext context)
    {
        int size = ArrayLimit().Matches(Run("scontrol", ["show", "config"], context))
            .Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)).DefaultIfEmpty(DefaultArraySize).Min();
        return size > 0 ? size : throw new PulseStatesException("SlurmFailed", "This cluster has job arrays turned off. Run Invoke-PulsePipeline in a job of your own.");
    }

    /// <summary>Gives the job's id. A stop must not lose a job that the controller has taken, so this call runs to its end.</summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        string answer = Run("sbatch", ["--parsable", .. arguments], new RunContext());
        return JobId().Match(answer) is { Success: true } id ? id.Groups[1].Value : throw new PulseStatesException("SlurmFailed", $"sbatch gave no job id, but '{answer.Trim()}'.");
    }

    public static void Cancel(IEnumerable<string> jobIds) => Run("scancel", [.. jobIds], new RunContext());

    /// <summary>Of all users, since several may share an output folder.</summary>
    public static QueuedJob[] Queue(IEnumerable<string> names, RunContext context) =>
    [
        .. from line in Run("squeue", ["--noheader", "--all", "--array", $"--name={string.Join(',', names)}", "--format=%F|%K|%j"], context).Split('\n')
           let fields = line.Trim().Split('|', 3)
           where fields.Length == 3
           select new QueuedJob(fields[0], int.TryParse(fields[1], CultureInfo.InvariantCulture, out int index) ? index : null, fields[2]),
    ];

    private static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    private static string Run(string program, string[] arguments, RunContext context)
    {
        var start = new ProcessStartInfo(Find(program) ?? program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's default filters would hide jobs, which would then be submitted again.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            using CancellationTokenRegistration stop = context.Token.Register(process.Kill);
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            context.Token.ThrowIfCancellationRequested();
            return process.ExitCode == 0 ? output : throw new PulseStatesException("SlurmFailed", Invariant($"{program} failed with exit code {process.ExitCode}. {errors.Result.Trim()}"));
        }
        catch (Win32Exception exception)
        {
            throw new PulseStatesException("SlurmFailed", $"{program} could not be started. {exception.Message}", null, exception);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([0-9]+)(;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();
}
