namespace PulseStates;

/// <summary>The ways to put a picture in a terminal.</summary>
public enum TerminalGraphics
{
    /// <summary>The best that the terminal is known to have.</summary>
    Auto,

    /// <summary>Unicode characters, which any terminal or text file can hold.</summary>
    Text,

    /// <summary>The graphics protocol of kitty, which Ghostty has too.</summary>
    Kitty,

    /// <summary>The inline images of iTerm2, which WezTerm and mintty have too.</summary>
    ITerm2,

    /// <summary>Sixel graphics, as in xterm, foot, Konsole and Windows Terminal.</summary>
    Sixel,
}
