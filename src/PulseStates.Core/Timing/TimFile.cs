using System.Security.Cryptography;
using System.Text;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Timing;

/// <summary>Writes lines from <see cref="TimLine"/> as a .tim file, whole or not at all.</summary>
internal static class TimFile
{
    /// <summary>MODE 1 tells TEMPO to weight by the errors.</summary>
    public const string Header = "FORMAT 1\nMODE 1\n";

    public static void Write(string path, IEnumerable<string> lines, bool overwrite, RunContext context) =>
        AtomicFile.WriteText(path, overwrite, Header + Unseen(path, [], lines, context));

    /// <summary>Keeps every byte that is there, and makes the file if it is not. Two processes that append at once take turns.</summary>
    public static void Append(string path, IEnumerable<string> lines, RunContext context)
    {
        string name = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(path))))[..32];
        using var turn = new Mutex(false, $"PulseStates.{name}", new NamedWaitHandleOptions { CurrentUserOnly = true, CurrentSessionOnly = false });
        try
        {
            while (!turn.WaitOne(100))
            {
                context.Token.ThrowIfCancellationRequested();
            }
        }
        catch (AbandonedMutexException)
        {
            // Its holder was killed, which leaves the file as it was.
        }

        try
        {
            byte[] before = Existing(path);
            string[] old = Encoding.UTF8.GetString(before).TrimStart('\uFEFF').Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            CheckAppendable(path, old);
            string start = (before.Length > 0 && before[^1] != '\n' ? "\n" : "") + (old.Length == 0 ? Header : "");
            byte[] added = Encoding.UTF8.GetBytes(start + Unseen(path, old, lines, context));
            AtomicFile.Write(path, overwrite: true, stream => stream.Write([.. before, .. added]));
        }
        finally
        {
            turn.ReleaseMutex();
        }
    }

    private static byte[] Existing(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : [];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new PulseStatesException("ReadFailed", $"could not be read, so nothing was appended. {exception.Message}", path, exception);
        }
    }

    private static void CheckAppendable(string path, string[] lines)
    {
        string[] commands = Array.ConvertAll(lines, line => TimLine.Key(line).ToUpperInvariant());
        string? trouble = lines.Length > 0 && !commands.Contains("FORMAT 1") ? "has no FORMAT 1 line in plain text, so it is not a tempo2 .tim file"
            : commands.Contains("END") ? "has an END line, after which new arrival times would be ignored"
            : commands.LastOrDefault(command => command is "SKIP" or "NOSKIP") == "SKIP" ? "ends inside a SKIP, so new arrival times would be ignored"
            : null;
        if (trouble is not null)
        {
            throw new PulseStatesException("NotAppendable", $"{trouble}. It is as it was.", path);
        }
    }

    /// <summary>A measurement that stood twice would count twice in a fit.</summary>
    private static string Unseen(string path, string[] old, IEnumerable<string> lines, RunContext context)
    {
        HashSet<string> seen = [.. old.Select(TimLine.Key)];
        ILookup<bool, string> isNew = lines.ToLookup(line => seen.Add(TimLine.Key(line)));
        if (isNew[false].Any())
        {
            context.Warn(Invariant($"{path}: left out {isNew[false].Count()} arrival times that it already holds."));
        }

        return string.Concat(isNew[true].Select(line => line + "\n"));
    }
}
