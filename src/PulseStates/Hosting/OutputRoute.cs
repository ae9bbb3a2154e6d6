using System.Management.Automation.Language;
using System.Management.Automation.Runspaces;

namespace PulseStates.Hosting;

/// <summary>Tells where a command's output goes, as far as PowerShell lets a command know.</summary>
internal static class OutputRoute
{
    /// <summary>Whether its output, or that of a function or script round it, goes anywhere but to the host.</summary>
    public static bool IsCaptured(InvocationInfo call)
    {
        var frames = Runspace.DefaultRunspace?.Debugger?.GetCallStack() ?? [];

        // The outermost call is on no line: it is the host's own, which pipes everything to the screen.
        var callers = frames.Select(frame => frame.InvocationInfo).Where(caller => caller?.Line?.Length > 0);
        return callers.Prepend(call).Any(IsCapturedOnItsLine);
    }

    /// <summary>Whether it is piped on, or its line redirects it, assigns it or uses it as a value.</summary>
    private static bool IsCapturedOnItsLine(InvocationInfo call)
    {
        if (call.PipelinePosition < call.PipelineLength)
        {
            return true;
        }

        // A line that continues a pipeline does not parse whole, but still shows the command and what follows
        // it.
        Ast line = Parser.ParseInput(call.Line ?? "", out _, out _);
        bool IsThisCall(Ast node) => node is CommandAst && node.Extent.StartColumnNumber == call.OffsetInLine;
        Ast? command = line.Find(IsThisCall, searchNestedScriptBlocks: true);
        for (Ast? node = command; node is not null; node = node.Parent)
        {
            if (Captures(node))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Captures(Ast node) => node switch
    {
        CommandBaseAst command when command.Redirections.Any(TakesOutput) => true,
        CommandBaseAst { Parent: PipelineAst pipeline } => pipeline.PipelineElements[^1] != node,
        _ => node is AssignmentStatementAst or ParenExpressionAst or SubExpressionAst or ArrayExpressionAst,
    };

    private static bool TakesOutput(RedirectionAst redirection) =>
        redirection is FileRedirectionAst { FromStream: RedirectionStream.Output or RedirectionStream.All };
}
