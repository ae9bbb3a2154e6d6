using System.Globalization;

namespace PulseStates.Core.Plotting.Figures;

/// <summary>
/// What a picture shows: a title, a grid of panels and a legend. It is the one description from which both
/// pixels and a terminal's cells are drawn, and it leaves margins and ticks to them.
/// </summary>
/// <param name="rowHeights">In points, of a figure 720 wide. A terminal keeps only their proportions.</param>
internal sealed class Figure(string title, params float[] rowHeights)
{
    private readonly List<Panel> _panels = [];
    private readonly List<Key> _keys = [];

    public string Title { get; set; } = title;

    /// <summary>A smaller line under the title.</summary>
    public string Note { get; set; } = "";

    public IReadOnlyList<float> RowHeights => rowHeights;

    /// <summary>The widths of the columns, in proportion.</summary>
    public IReadOnlyList<float> ColumnShares { get; init; } = [1];

    public IReadOnlyList<Panel> Panels => _panels;

    public IReadOnlyList<Key> Keys => _keys;

    /// <summary>
    /// Names come from headers. A control character would make an SVG ill-formed, and would command a
    /// terminal.
    /// </summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => IsPrintable(letter) ? letter : '?'));

    public Panel Panel(Axis x, Axis y, int row = 0, int column = 0)
    {
        var panel = new Panel(x, y, row, column);
        _panels.Add(panel);
        return panel;
    }

    /// <summary>
    /// A panel of a column in which all share one horizontal axis, numbered under the last.
    /// </summary>
    public Panel StackedPanel(Axis x, Axis y, int row, int column = 0) =>
        Panel(row == rowHeights.Length - 1 ? x : x.Bare, y, row, column);

    public IEnumerable<Panel> InRow(int row) => _panels.Where(panel => panel.Row == row);

    public IEnumerable<Panel> InColumn(int column) => _panels.Where(panel => panel.Column == column);

    /// <param name="tag">By default a dot for dots, and else the next letter of the alphabet.</param>
    public void Key(string text, Hue hue, KeyShape shape = KeyShape.Line, char? tag = null)
    {
        char usual = shape == KeyShape.Dot ? '●' : (char)('A' + _keys.Count % 26);
        _keys.Add(new Key(text, hue, shape, tag ?? usual));
    }

    /// <summary>A key to one shade of an image.</summary>
    public void ShadeKey(string text, double fraction) =>
        Key(text, Shades.HueOf(fraction), KeyShape.Patch, Shades.GlyphOf(fraction));

    private static bool IsPrintable(char letter) => letter < '\uFFFE' && char.GetUnicodeCategory(letter)
        is not (UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.Surrogate);
}

/// <summary>An entry of the legend.</summary>
/// <param name="Tag">The character that stands for its color where there is none.</param>
internal sealed record Key(string Text, Hue Hue, KeyShape Shape, char Tag);

/// <summary>The symbol beside an entry of the legend.</summary>
internal enum KeyShape
{
    Line,
    Dashes,
    Patch,
    Dot,
}
