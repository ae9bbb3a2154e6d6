using System.Security.Cryptography;
using System.Text;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Timing;

/// <summary>Writes lines from <see cref="TimLine"/> as a .tim file, whole or not at all.</summary>
internal static class TimFile
{
    /// <summary>MODE 1 tells TEMPO to weight by the errors.</summary>
    public const string Header = "FORMAT 1\nMODE 1\n";

    /// <summary>The whole of a new file. The path is for messages.</summary>
    public static string Text(string path, IEnumerable<string> lines, RunContext context) =>
        Addition(path, new TimContent(path, []), lines, context);

    public static void Write(string path, IEnumerable<string> lines, bool overwrite, RunContext context) =>
        AtomicFile.WriteText(path, overwrite, Text(path, lines, context));

    /// <summary>Keeps every byte that is there, and makes the file if it is not.</summary>
    public static void Append(string path, IEnumerable<string> lines, RunContext context)
    {
        using Mutex turn = AwaitTurn(path, context);
        try
        {
            byte[] before = TimContent.ReadBytes(path);
            var content = new TimContent(path, before);
            if (content.Obstacle is { } obstacle)
            {
                throw new PulseStatesException("NotAppendable", $"{obstacle}. It is as it was.", path);
            }

            string lineEnd = before is [] or [.., (byte)'\n'] ? "" : "\n";
            byte[] added = Encoding.UTF8.GetBytes(lineEnd + Addition(path, content, lines, context));
            AtomicFile.Write(path, overwrite: true, stream => stream.Write([.. before, .. added]));
        }
        finally
        {
            turn.ReleaseMutex();
        }
    }

    /// <summary>Two processes that append at once take turns.</summary>
    private static Mutex AwaitTurn(string path, RunContext context)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(path)));
        var options = new NamedWaitHandleOptions { CurrentUserOnly = true, CurrentSessionOnly = false };
        var turn = new Mutex(false, $"PulseStates.{Convert.ToHexString(hash)[..32]}", options);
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
        catch (OperationCanceledException)
        {
            turn.Dispose();
            throw;
        }

        return turn;
    }

    /// <summary>The text that follows what the file holds.</summary>
    private static string Addition(string path, TimContent content, IEnumerable<string> lines, RunContext context)
    {
        string header = content.IsEmpty ? Header : "";
        string[] unseen = Unseen(path, content, lines, context);
        if (unseen.Length == 0)
        {
            return header;
        }

        List<string> closing = CloseCommands(path, content.Standing, context);
        string[] toas = TimKinds.Match(path, content.Toas, unseen, context);
        return header + string.Join('\n', [.. closing, .. toas]) + "\n";
    }

    /// <summary>A measurement that stood twice would count twice in a fit.</summary>
    private static string[] Unseen(string path, TimContent content, IEnumerable<string> lines, RunContext context)
    {
        string[] all = [.. lines];
        string[] unseen = [.. all.ExceptBy(content.Keys, TimLine.Key)];
        int repeats = all.Length - unseen.Length;
        if (repeats > 0)
        {
            context.Warn(Invariant($"{path}: left out {repeats} arrival times that it already holds."));
        }

        return unseen;
    }

    /// <summary>A command that was written for the old arrival times must not change the new ones unnoticed.</summary>
    private static List<string> CloseCommands(string path, StandingCommands standing, RunContext context)
    {
        List<string> closing = standing.ClosingLines();
        if (closing.Count > 0)
        {
            context.Warn($"{path}: ends under a command that would act on the new arrival times. It is closed "
                + $"before them with '{string.Join("', '", closing)}'. Delete that if it should act on them too.");
        }

        List<string> remaining = standing.Remaining();
        if (remaining.Count > 0)
        {
            context.Warn($"{path}: ends under {string.Join(" and ", remaining)}, which tempo2 or PINT will apply to "
                + "the new arrival times too. Check that this is meant.");
        }

        return closing;
    }
}
