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
        const string Remedy =
            "Submit from a login node of the cluster, or run the recipe here with Invoke-PulsePipeline.";
        string missing = string.Join(", ", Programs.Where(program => Find(program) is null));
        if (missing.Length > 0)
        {
            throw new PulseStatesException("SlurmNotFound", $"Slurm is missing: the PATH has no {missing}. {Remedy}");
        }
    }

    /// <summary>The most tasks in one array. MaxArraySize bounds the index, and max_array_tasks the count.</summary>
    public static int LargestArray(RunContext context)
    {
        MatchCollection limits = ArrayLimit().Matches(Run("scontrol", ["show", "config"], context));
        int size = limits.Select(limit => int.Parse(limit.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArraySize)
            .Min();
        return size > 0
            ? size
            : throw Failure("This cluster has job arrays turned off. Run Invoke-PulsePipeline in a job of your own.");
    }

    /// <summary>Gives the job's id. It cannot be stopped, which could lose a job that Slurm has taken.</summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        string answer = Run("sbatch", ["--parsable", .. arguments], new RunContext());
        Match id = JobId().Match(answer);
        return id.Success ? id.Groups[1].Value : throw Failure($"sbatch gave no job id, but '{answer.Trim()}'.");
    }

    public static void Cancel(IEnumerable<string> jobIds) => Run("scancel", [.. jobIds], new RunContext());

    /// <summary>Of all users, since several may share an output folder.</summary>
    public static QueuedJob[] Queue(IEnumerable<string> names, RunContext context)
    {
        string nameFilter = $"--name={string.Join(',', names)}";
        string[] arguments = ["--noheader", "--all", "--array", nameFilter, "--format=%F|%K|%j"];
        return [.. Run("squeue", arguments, context).Split('\n').Select(JobOf).OfType<QueuedJob>()];
    }

    private static QueuedJob? JobOf(string line)
    {
        if (line.Trim().Split('|', 3) is not [var id, var index, var name])
        {
            return null;
        }

        return new QueuedJob(id, int.TryParse(index, CultureInfo.InvariantCulture, out int task) ? task : null, name);
    }

    private static string? Find(string program)
    {
        string path = Environment.GetEnvironmentVariable("PATH") ?? "";
        string[] folders = path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
    }

    private static string Run(string program, string[] arguments, RunContext context)
    {
        using Process process = Start(program, arguments);
        using CancellationTokenRegistration stop = context.Token.Register(process.Kill);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        context.Token.ThrowIfCancellationRequested();
        return process.ExitCode == 0
            ? output
            : throw Failure(Invariant($"{program} failed with exit code {process.ExitCode}. {errors.Result.Trim()}"));
    }

    private static Process Start(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(Find(program) ?? program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's default filters would hide jobs, which would then be submitted again.
        static bool IsFilter(string name) => name.StartsWith("SQUEUE_", StringComparison.Ordinal);
        foreach (string name in start.Environment.Keys.Where(IsFilter).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw Failure($"{program} could not be started. {exception.Message}", exception);
        }
    }

    private static PulseStatesException Failure(string message, Exception? cause = null) =>
        new("SlurmFailed", message, null, cause);

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([0-9]+)(;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();
}
