namespace PulseStates.Core.Plotting.Terminal;

/// <summary>What a picture is drawn for.</summary>
/// <param name="Columns">The cells across that it may fill.</param>
/// <param name="Lines">The lines that it may fill.</param>
internal sealed record Screen(int Columns, int Lines)
{
    /// <summary>Never Auto.</summary>
    public TerminalGraphics Graphics { get; init; } = TerminalGraphics.Text;

    public ColorDepth Colors { get; init; }

    /// <summary>Whether an image must be wrapped so that tmux hands it on.</summary>
    public bool IsBehindTmux { get; init; }

    /// <summary>In pixels. A terminal that does not tell is taken to have the cells of a VT340.</summary>
    public (int Width, int Height) Cell { get; init; } = (10, 20);
}
