using System.Management.Automation.Host;
using PulseStates.Core.Plotting.Terminal;

namespace PulseStates.Hosting;

/// <summary>Finds what a command's picture is drawn for: the size, the colors and the graphics.</summary>
internal sealed class ScreenChoice(PSCmdlet command)
{
    public const int LeastColumns = 40;
    public const int LeastLines = 10;

    // A taller picture of text shows no more, and pushes the commands before it off the screen.
    private const int MostTextLines = 40;

    /// <summary>Whether the command's output goes straight to a terminal.</summary>
    public bool IsOnScreen { get; } = command.Host.Name == "ConsoleHost"
        && !Console.IsOutputRedirected
        && !OutputRoute.IsCaptured(command.MyInvocation);

    public Screen Choose(TerminalGraphics asked, bool noColor)
    {
        ColorDepth colors = noColor || !AllowsColor() ? ColorDepth.None : TerminalProbe.Guess().Colors;
        if (asked == TerminalGraphics.Auto && (!IsOnScreen || colors == ColorDepth.None))
        {
            asked = TerminalGraphics.Text;
        }

        bool mayBeImage = asked != TerminalGraphics.Text;
        TerminalClues clues = mayBeImage && IsOnScreen ? TerminalProbe.Ask() : TerminalProbe.Guess();
        TerminalGraphics graphics = asked == TerminalGraphics.Auto ? clues.BestGraphics() : asked;
        bool tmuxDrawsIt = graphics == TerminalGraphics.Sixel && clues.HasSixel;

        Size window = Window();
        var screen = new Screen(Math.Max(window.Width, LeastColumns), LinesFor(graphics, window));
        return screen with
        {
            Graphics = graphics,
            Colors = colors,
            IsBehindTmux = IsOnScreen && clues.IsInTmux && !tmuxDrawsIt,
            Cell = clues.CellSize(window.Width, window.Height) ?? screen.Cell,
        };
    }

    /// <summary>
    /// One is left for the prompt, and one more where terminals differ on where an image ends.
    /// </summary>
    private static int LinesFor(TerminalGraphics graphics, Size window) => graphics == TerminalGraphics.Text
        ? Math.Clamp(window.Height - 1, LeastLines, MostTextLines)
        : Math.Max(window.Height - 2, LeastLines);

    private Size Window()
    {
        Size window = IsOnScreen ? command.Host.UI.RawUI.WindowSize : default;
        return window is { Width: > 0, Height: > 0 } ? window : new Size(80, 24);
    }

    private bool AllowsColor()
    {
        // The library of cmdlets predates $PSStyle, so that is read as a script would read it.
        PSObject style = PSObject.AsPSObject(command.GetVariableValue("PSStyle", new object()));
        return style.Properties["OutputRendering"]?.Value.ToString() switch
        {
            "Ansi" => true,
            "PlainText" => false,
            _ => IsOnScreen && command.Host.UI.SupportsVirtualTerminal,
        };
    }
}
