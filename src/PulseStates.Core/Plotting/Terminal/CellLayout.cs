using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>Where the panels of a figure lie among a terminal's cells.</summary>
internal sealed class CellLayout
{
    /// <summary>A figure grows past the screen rather than give a panel fewer lines.</summary>
    private const int LeastLines = 3;

    private const int ColumnGap = 2;

    private readonly int[] _gutters;
    private readonly int[] _lefts;
    private readonly int[] _widths;
    private readonly int[] _tops;
    private readonly int[] _heights;

    /// <param name="room">For the panels with their labels.</param>
    public CellLayout(Figure figure, CellBox room)
    {
        var columns = Enumerable.Range(0, figure.ColumnShares.Count);
        _gutters = [.. columns.Select(column => Most(figure.InColumn(column), Gutter))];
        int[] gaps = [.. columns.Select(column => column < _gutters.Length - 1 ? ColumnGap : 0)];
        _widths = Share(room.Width - _gutters.Sum() - gaps.Sum(), figure.ColumnShares, least: 1);
        _lefts = Starts(room.Left, _gutters, _widths, gaps);

        var rows = Enumerable.Range(0, figure.RowHeights.Count);
        int[] above = [.. rows.Select(row => Most(figure.InRow(row), LinesAbove))];
        int[] below = [.. rows.Select(row => Most(figure.InRow(row), LinesBelow))];
        _heights = Share(room.Height - above.Sum() - below.Sum(), figure.RowHeights, LeastLines);
        _tops = Starts(room.Top, above, _heights, below);
        Bottom = _tops[^1] + _heights[^1] + below[^1];
    }

    /// <summary>The first line below the labels of the last row.</summary>
    public int Bottom { get; }

    /// <summary>The lines that the texts of an axis's ticks take.</summary>
    public static int TickLines(Axis axis) =>
        axis.FixedTicks?.Select(tick => tick.Text.Split('\n').Length).DefaultIfEmpty(1).Max() ?? 1;

    /// <summary>A panel's data area.</summary>
    public CellBox AreaOf(Panel panel) =>
        new(_lefts[panel.Column], _tops[panel.Row], _widths[panel.Column], _heights[panel.Row]);

    /// <summary>
    /// The lines above a panel, across its numbers too, that hold its heading and its upright label.
    /// </summary>
    public CellBox HeadOf(Panel panel)
    {
        CellBox area = AreaOf(panel);
        int gutter = _gutters[panel.Column];
        int lines = LinesAbove(panel);
        return new CellBox(area.Left - gutter, area.Top - lines, area.Width + gutter, lines);
    }

    /// <summary>The numbers and the line of the upright axis.</summary>
    private static int Gutter(Panel panel) => panel.HasFrame ? panel.Y.Letters + 1 : 0;

    /// <summary>Text cannot stand upright, so the upright axis is labelled above the panel.</summary>
    private static int LinesAbove(Panel panel) => panel.Heading.Length + (panel.Y.IsLabelled ? 1 : 0);

    private static int LinesBelow(Panel panel) =>
        panel.X.IsNumbered ? 1 + TickLines(panel.X) + (panel.X.IsLabelled ? 1 : 0) : 0;

    private static int Most(IEnumerable<Panel> panels, Func<Panel, int> room) =>
        panels.Select(room).DefaultIfEmpty().Max();

    /// <summary>
    /// Whole sizes in proportion. Parts with equal shares get equal sizes, so that they keep one scale.
    /// </summary>
    private static int[] Share(int total, IReadOnlyList<float> shares, int least)
    {
        int[] sizes = [.. shares.Select(_ => least)];
        while (true)
        {
            int neediest = Enumerable.Range(0, sizes.Length).MinBy(part => (sizes[part] + 0.5) / shares[part]);
            int[] equals = [.. Enumerable.Range(0, sizes.Length).Where(part => shares[part] == shares[neediest])];
            if (sizes.Sum() + equals.Length > total)
            {
                return sizes;
            }

            Array.ForEach(equals, part => sizes[part]++);
        }
    }

    private static int[] Starts(int first, int[] before, int[] sizes, int[] after)
    {
        var starts = new int[sizes.Length];
        int next = first;
        for (int part = 0; part < sizes.Length; part++)
        {
            starts[part] = next + before[part];
            next = starts[part] + sizes[part] + after[part];
        }

        return starts;
    }
}
