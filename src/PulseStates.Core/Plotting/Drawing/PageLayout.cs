using PulseStates.Core.Plotting.Figures;
using ScottPlot;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>Where the panels of a figure lie on a page, in points from its top left.</summary>
internal sealed class PageLayout
{
    public const float HeadingLine = 17;

    private const float Gap = 12;
    private const float NumberRoom = 22;
    private const float LabelRoom = 24;
    private const float ColorBarRoom = 24;

    // Figures of one page line up, as most need no wider margin than this share of their width.
    private const float LeftShare = 84f / Sheet.FigureWidth;
    private const float RightMargin = 22;

    private readonly Interval[] _rows;
    private readonly Interval[] _columns;

    public PageLayout(Figure figure, float width, float top)
    {
        _columns = Columns(figure, width);
        _rows = new Interval[figure.RowHeights.Count];
        Bottom = top;
        for (int row = 0; row < _rows.Length; row++)
        {
            float start = Bottom + Most(figure.InRow(row), RoomAbove);
            _rows[row] = new Interval(start, start + figure.RowHeights[row]);
            Bottom = (float)_rows[row].High + Most(figure.InRow(row), RoomBelow) + Gap;
        }
    }

    /// <summary>Below the labels of the last row.</summary>
    public float Bottom { get; }

    /// <summary>A panel's data area.</summary>
    public PixelRect AreaOf(Panel panel)
    {
        Interval across = _columns[panel.Column];
        Interval down = _rows[panel.Row];
        return new PixelRect((float)across.Low, (float)across.High, (float)down.High, (float)down.Low);
    }

    private static Interval[] Columns(Figure figure, float width)
    {
        int count = figure.ColumnShares.Count;
        var before = new float[count];
        var after = new float[count];
        for (int column = 0; column < count; column++)
        {
            before[column] = Gap + Most(figure.InColumn(column), panel => RoomBeside(panel.Y));
            after[column] = Most(figure.InColumn(column), RoomForColorBar);
        }

        before[0] = Math.Max(before[0], LeftShare * width);
        after[^1] = Math.Max(after[^1], RightMargin);
        float perShare = (width - before.Sum() - after.Sum()) / figure.ColumnShares.Sum();
        var columns = new Interval[count];
        float left = 0;
        for (int column = 0; column < count; column++)
        {
            left += before[column];
            columns[column] = new Interval(left, left + perShare * figure.ColumnShares[column]);
            left = (float)columns[column].High + after[column];
        }

        return columns;
    }

    private static float RoomAbove(Panel panel) => panel.Heading.Length * HeadingLine;

    private static float RoomBelow(Panel panel)
    {
        int tickLines = panel.X.FixedTicks?.Any(tick => tick.Text.Contains('\n')) == true ? 2 : 1;
        return (panel.X.IsNumbered ? tickLines * NumberRoom : 0) + (panel.X.IsLabelled ? LabelRoom : 0);
    }

    private static float RoomBeside(Axis axis) =>
        axis.Letters * Lettering.DigitWidth + (axis.IsLabelled ? LabelRoom : 0);

    private static float RoomForColorBar(Panel panel) =>
        panel.ColorBar is { } scale ? ColorBarRoom + RoomBeside(scale) + 2 * Gap : 0;

    private static float Most(IEnumerable<Panel> panels, Func<Panel, float> room) =>
        panels.Select(room).DefaultIfEmpty().Max();
}
