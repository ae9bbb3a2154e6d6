using System.Text;
using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>One character on the screen. A null color is the terminal's own.</summary>
internal readonly record struct Cell(char Glyph, Hue? Ink = null, Hue? Paper = null)
{
    /// <summary>Where marks meet, the heavier one takes the cell, or at least its color.</summary>
    public float Weight { get; init; }
}

/// <summary>A rectangle of cells, counted from the top left.</summary>
internal readonly record struct CellBox(int Left, int Top, int Width, int Height)
{
    /// <summary>The first column beyond it.</summary>
    public int Right => Left + Width;

    /// <summary>The first line below it.</summary>
    public int Bottom => Top + Height;
}

/// <summary>Lines of cells. Whatever is put beyond them is dropped.</summary>
internal sealed class CellGrid(int width, int height)
{
    /// <summary>The weight of text, which no mark covers.</summary>
    public const float TextWeight = 100;

    private readonly Cell[] _cells = [.. Enumerable.Repeat(new Cell(' '), width * height)];

    public int Width => width;

    public Cell this[int column, int line] => Holds(column, line) ? _cells[line * width + column] : new Cell(' ');

    /// <summary>Cut short, with an ellipsis, if it is longer than the room.</summary>
    public static string Fitted(string text, int room) =>
        text.Length <= room ? text : text[..Math.Max(0, room - 1)] + "…";

    /// <summary>Puts the cell, unless a heavier one is there.</summary>
    public void Put(int column, int line, Cell cell)
    {
        if (Holds(column, line) && cell.Weight >= this[column, line].Weight)
        {
            _cells[line * width + column] = cell;
        }
    }

    public void Write(int column, int line, string text, Hue? ink = null)
    {
        foreach (var (index, letter) in Figure.Printable(text).Index())
        {
            Put(column + index, line, new Cell(letter, ink) { Weight = TextWeight });
        }
    }

    /// <summary>Writes a text, moved inside the grid if need be, unless it would touch another.</summary>
    public void WriteIfFree(int column, int line, string text, Hue? ink = null)
    {
        column = Math.Clamp(column, 0, Math.Max(0, width - text.Length));
        if (Enumerable.Range(column - 1, text.Length + 2).All(at => this[at, line].Weight < TextWeight))
        {
            Write(column, line, text, ink);
        }
    }

    public string[] ToLines(ColorDepth depth) => [.. _cells.Chunk(width).Select(line => TextOf(line, depth))];

    private static string TextOf(Cell[] line, ColorDepth depth)
    {
        int length = Array.FindLastIndex(line, cell => cell.Glyph != ' ' || cell.Paper is not null) + 1;
        var text = new StringBuilder();
        string style = "";
        foreach (Cell cell in line[..length])
        {
            string next = AnsiColor.StyleOf(cell, depth);
            if (next != style)
            {
                text.Append(AnsiColor.Select(next));
                style = next;
            }

            text.Append(cell.Glyph);
        }

        return style.Length > 0 ? text + AnsiColor.Select("") : text.ToString().TrimEnd();
    }

    private bool Holds(int column, int line) => column >= 0 && column < width && line >= 0 && line < height;
}
