using System.Globalization;
using System.Text.RegularExpressions;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// What is known of a terminal, and the graphics that follow from it. In doubt, the choice is text.
/// </summary>
/// <param name="Variable">Gives an environment variable, or null.</param>
/// <param name="Reply">The terminal's answer to <see cref="Query"/>; empty if it gave none.</param>
/// <param name="TmuxReply">What tmux prints for <see cref="TmuxQuery"/>; empty if it was not asked.</param>
internal sealed partial record TerminalClues(
    Func<string, string?> Variable, string Reply = "", string TmuxReply = "")
{
    /// <summary>
    /// Asks for the terminal's name, its cell and window in pixels, and its attributes. Every terminal
    /// answers the last. Unlike most environment variables, the answers cross ssh.
    /// </summary>
    public const string Query = "\e[>q\e[16t\e[14t\e[c";

    /// <summary>
    /// Asks for the room for sixels, which xterm tells though it keeps its window's size secret.
    /// </summary>
    public const string SixelQuery = "\e[?2;1;0S\e[c";

    /// <summary>Asks tmux about the terminal that it is shown in.</summary>
    public const string TmuxQuery =
        "#{client_termtype}|#{client_termfeatures}|#{allow-passthrough}|#{client_cell_width}|#{client_cell_height}";

    private const string SixelAttribute = "4";

    private static readonly string[] KittyNames = ["kitty", "ghostty"];
    private static readonly string[] ITerm2Names = ["iterm", "wezterm", "mintty"];

    public bool IsInTmux => OwnName.Length > 0 ? Names(OwnName, "tmux") : IsSet("TMUX") || Names(Term, "tmux");

    public ColorDepth Colors => this switch
    {
        _ when IsSet("NO_COLOR") || Term == "dumb" => ColorDepth.None,
        _ when Variable("COLORTERM") is "truecolor" or "24bit" || IsSet("WT_SESSION") => ColorDepth.Direct,
        _ => ColorDepth.Indexed,
    };

    /// <summary>Whether the terminal, or tmux in its place, draws sixels.</summary>
    public bool HasSixel => Attributes().Match(Reply).Groups[1].Value.Split(';').Skip(1).Contains(SixelAttribute);

    private string Term => Variable("TERM") ?? "";

    /// <summary>The name that the terminal gave; empty if it gave none.</summary>
    private string OwnName => Name().Match(Reply).Groups[1].Value;

    /// <summary>Whether a reply has come to its end.</summary>
    public static bool IsComplete(string reply) => Attributes().IsMatch(reply);

    public TerminalGraphics BestGraphics()
    {
        if (IsInTmux)
        {
            return BestInTmux();
        }

        // Variables are inherited by other terminals, so they count only where the terminal has not named
        // itself.
        bool isInScreen = IsSet("STY") || Term.StartsWith("screen", StringComparison.Ordinal);
        string variables = isInScreen ? "" : $"{Term} {Variable("TERM_PROGRAM") ?? Variable("LC_TERMINAL")}";
        string name = OwnName.Length > 0 ? OwnName : variables;
        return name switch
        {
            _ when Names(name, KittyNames) => TerminalGraphics.Kitty,
            _ when Names(name, ITerm2Names) => TerminalGraphics.ITerm2,
            _ when HasSixel => TerminalGraphics.Sixel,
            _ => TerminalGraphics.Text,
        };
    }

    /// <summary>In pixels; null if it is not known.</summary>
    /// <param name="columns">Of the whole window, as are the lines.</param>
    public (int Width, int Height)? CellSize(int columns, int lines)
    {
        (int Width, int Height)[] told =
        [
            (Number(TmuxField(3)), Number(TmuxField(4))),
            SizeIn(CellReport(), 1, 1),
            SizeIn(WindowReport(), columns, lines),
            SizeIn(SixelReport(), columns, lines),
        ];
        var credible = Array.FindAll(told, size => size is { Width: >= 4 and <= 100, Height: >= 8 and <= 200 });
        return credible.Length > 0 ? credible[0] : null;
    }

    private static bool Names(string text, params string[] names) =>
        names.Any(name => text.Contains(name, StringComparison.OrdinalIgnoreCase));

    private static int Number(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    // The console may take an escape character for the Alt key and drop it, so no pattern needs one.
    [GeneratedRegex(@"\[\?([\d;]+)c")]
    private static partial Regex Attributes();

    [GeneratedRegex(@"P>\|([^\e\\]+)")]
    private static partial Regex Name();

    [GeneratedRegex(@"\[6;(?<height>\d+);(?<width>\d+)t")]
    private static partial Regex CellReport();

    [GeneratedRegex(@"\[4;(?<height>\d+);(?<width>\d+)t")]
    private static partial Regex WindowReport();

    [GeneratedRegex(@"\[\?2;0;(?<width>\d+);(?<height>\d+)S")]
    private static partial Regex SixelReport();

    /// <summary>Placeholders came with kitty 0.28.</summary>
    [GeneratedRegex(@"kitty\(0\.(1?\d|2[0-7])\.")]
    private static partial Regex KittyWithoutPlaceholders();

    /// <summary>
    /// Only what tmux keeps track of: any other image is lost at the next scroll or change of window.
    /// </summary>
    private TerminalGraphics BestInTmux()
    {
        string outerName = TmuxField(0);
        bool hasPlaceholders = Names(outerName, KittyNames) && !KittyWithoutPlaceholders().IsMatch(outerName);
        if (hasPlaceholders && TmuxField(2) is "1" or "on" or "all")
        {
            return TerminalGraphics.Kitty;
        }

        // A tmux that knows sixels says so even where its own terminal has none.
        bool outerHasSixel = TmuxField(1).Split(',').Contains("sixel");
        return HasSixel && outerHasSixel ? TerminalGraphics.Sixel : TerminalGraphics.Text;
    }

    private (int Width, int Height) SizeIn(Regex report, int columns, int lines)
    {
        GroupCollection fields = report.Match(Reply).Groups;
        return (Number(fields["width"].Value) / columns, Number(fields["height"].Value) / lines);
    }

    private string TmuxField(int index) => TmuxReply.Trim().Split('|').ElementAtOrDefault(index) ?? "";

    private bool IsSet(string name) => !string.IsNullOrEmpty(Variable(name));
}
