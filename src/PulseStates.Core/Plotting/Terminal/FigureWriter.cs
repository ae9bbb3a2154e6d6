using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// Draws a figure in characters: its texts and axes as text, and its marks in Braille dots and blocks.
/// </summary>
internal static class FigureWriter
{
    /// <param name="height">The lines to fill. A figure of many panels may need more.</param>
    public static string[] Write(Figure figure, int width, int height, ColorDepth depth)
    {
        var legend = new Legend(figure, isColored: depth != ColorDepth.None);
        Cell[][] legendLines = legend.Lines(width);
        string[] heading =
        [
            .. Wrapping.Text(figure.Title, word => word.Length, width, mostLines: 2),
            .. Wrapping.Text(figure.Note, word => word.Length, width, mostLines: 3),
        ];
        var room = new CellBox(0, heading.Length, width, height - heading.Length - legendLines.Length);
        var layout = new CellLayout(figure, room);

        var grid = new CellGrid(width, layout.Bottom + legendLines.Length);
        WriteCentred(grid, room with { Top = 0 }, heading);
        foreach (Panel panel in figure.Panels)
        {
            CellBox area = layout.AreaOf(panel);
            WriteHead(grid, panel, layout.HeadOf(panel));
            WriteFrame(grid, panel, area);
            new MarkWriter(grid, panel, area, legend).WriteAll();
        }

        WriteLegend(grid, layout.Bottom, legendLines);
        return grid.ToLines(depth);
    }

    private static void WriteHead(CellGrid grid, Panel panel, CellBox head)
    {
        WriteCentred(grid, head, panel.Heading);
        grid.Write(head.Left, head.Bottom - 1, panel.Y.Label ?? "");
    }

    private static void WriteFrame(CellGrid grid, Panel panel, CellBox area)
    {
        if (!panel.HasFrame)
        {
            return;
        }

        WriteUprightAxis(grid, panel.Y, area);
        if (panel.X.IsNumbered)
        {
            WriteLevelAxis(grid, panel.X, area);
        }
    }

    private static void WriteUprightAxis(CellGrid grid, Axis axis, CellBox area)
    {
        int edge = area.Left - 1;
        for (int line = area.Top; line < area.Bottom; line++)
        {
            grid.Write(edge, line, "│");
        }

        if (!axis.IsNumbered)
        {
            return;
        }

        foreach (Tick tick in axis.Ticks(area.Height / 2.5))
        {
            int line = area.Bottom - 1 - MarkWriter.Step(axis.Range.Fraction(tick.At), area.Height);
            if (grid[edge, line].Glyph != '┤')
            {
                grid.Write(edge - tick.Text.Length, line, tick.Text + "┤");
            }
        }
    }

    private static void WriteLevelAxis(CellGrid grid, Axis axis, CellBox area)
    {
        grid.Write(area.Left - 1, area.Bottom, "└" + new string('─', area.Width));
        foreach (Tick tick in axis.Ticks(area.Width / (axis.Letters + 3.0)))
        {
            int column = area.Left + MarkWriter.Step(axis.Range.Fraction(tick.At), area.Width);
            grid.Write(column, area.Bottom, "┬");
            foreach (var (line, text) in tick.Text.Split('\n').Index())
            {
                grid.WriteIfFree(column - text.Length / 2, area.Bottom + 1 + line, text);
            }
        }

        if (axis.IsLabelled)
        {
            int line = area.Bottom + 1 + CellLayout.TickLines(axis);
            WriteCentred(grid, new CellBox(area.Left - 2, line, area.Width + 2, 1), [axis.Label!]);
        }
    }

    private static void WriteCentred(CellGrid grid, CellBox box, string[] lines)
    {
        foreach (var (line, whole) in lines.Index())
        {
            string text = CellGrid.Fitted(whole, box.Width);
            grid.Write(box.Left + (box.Width - text.Length + 1) / 2, box.Top + line, text);
        }
    }

    private static void WriteLegend(CellGrid grid, int top, Cell[][] lines)
    {
        foreach (var (line, cells) in lines.Index())
        {
            int left = Math.Max(0, (grid.Width - cells.Length) / 2);
            foreach (var (column, cell) in cells.Index())
            {
                grid.Put(left + column, top + line, cell);
            }
        }
    }
}
