using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using PulseStates.Core.Plotting.Terminal;

namespace PulseStates.Hosting;

/// <summary>Asks the terminal, and tmux if that stands between, what they can draw.</summary>
internal static class TerminalProbe
{
    /// <summary>Long enough for ssh across the world. Only a terminal that never answers costs it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    /// <summary>What the environment alone tells.</summary>
    public static TerminalClues Guess() => new(Environment.GetEnvironmentVariable);

    public static TerminalClues Ask()
    {
        TerminalClues clues = Guess() with { Reply = AskTerminal(TerminalClues.Query) };

        // Some terminals without sixels would take this query for a command to scroll.
        if (clues.HasSixel && !clues.IsInTmux)
        {
            clues = clues with { Reply = clues.Reply + AskTerminal(TerminalClues.SixelQuery) };
        }

        bool isTmuxHere = clues.IsInTmux && Environment.GetEnvironmentVariable("TMUX") is not null;
        return isTmuxHere ? clues with { TmuxReply = AskTmux() } : clues;
    }

    private static string AskTerminal(string query)
    {
        bool canAnswer = !Console.IsInputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

        // The answer comes as if it were typed, so asking would swallow what the user has typed ahead.
        if (!canAnswer || Console.KeyAvailable)
        {
            return "";
        }

        Console.Out.Write(query);
        Console.Out.Flush();
        var reply = new StringBuilder();
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < Patience && !TerminalClues.IsComplete(reply.ToString()))
        {
            if (Console.KeyAvailable)
            {
                reply.Append(Console.ReadKey(intercept: true).KeyChar);
            }
            else
            {
                Thread.Sleep(2);
            }
        }

        return reply.ToString();
    }

    private static string AskTmux()
    {
        var start = new ProcessStartInfo("tmux", ["display-message", "-p", TerminalClues.TmuxQuery])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process tmux = Process.Start(start)!;
            if (tmux.WaitForExit(Patience))
            {
                return tmux.StandardOutput.ReadToEnd();
            }

            tmux.Kill();
            return "";
        }
        catch (Win32Exception)
        {
            // It is not on the path.
            return "";
        }
    }
}
