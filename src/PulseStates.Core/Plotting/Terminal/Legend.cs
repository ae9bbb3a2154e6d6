using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// A figure's legend in cells, and the characters that stand for its colors where there are none.
/// </summary>
internal sealed class Legend(Figure figure, bool isColored)
{
    private const int Gap = 3;
    private const int RampCells = 10;

    public bool IsColored => isColored;

    private IEnumerable<Mark> Marks => figure.Panels.SelectMany(panel => panel.Marks);

    /// <summary>Null in color, or if the legend does not name the hue.</summary>
    public char? TagOf(Hue hue) => isColored ? null : KeyOf(hue)?.Tag;

    /// <summary>Whether a panel's curves need their tags, to be told apart.</summary>
    public bool TagsCurves(Panel panel) =>
        panel.Marks.OfType<Curve>().Select(curve => TagOf(curve.Hue)).OfType<char>().Distinct().Count() > 1;

    /// <summary>[line][cell]</summary>
    public Cell[][] Lines(int width)
    {
        List<Cell[]> entries = [.. figure.Panels.Select(panel => panel.ColorBar).OfType<Axis>().Select(Ramp)];
        entries.AddRange(figure.Keys.Select(key => Entry(key, width)));
        if (!isColored && figure.Keys.Count > 0 && Marks.OfType<FlagMap>().Any())
        {
            entries.Add(Text(MapWriter.FlagLegend));
        }

        Cell[] gap = Text(new string(' ', Gap));
        var lines = Wrapping.Lines(entries, entry => entry.Length, Gap, width);
        return [.. lines.Select(line => line.Aggregate((left, right) => [.. left, .. gap, .. right]))];
    }

    private static Cell[] Text(string text, Hue? ink = null) =>
        [.. Figure.Printable(text).Select(letter => new Cell(letter, ink))];

    private Key? KeyOf(Hue hue) =>
        figure.Keys.FirstOrDefault(key => key.Shape != KeyShape.Dashes && key.Hue.Opaque == hue.Opaque);

    private Cell[] Entry(Key key, int width)
    {
        string symbol = key.Shape switch
        {
            KeyShape.Dashes => "╌╌",
            KeyShape.Line when IsOnCurves(key) => $"─{key.Tag}─",
            KeyShape.Line => "──",
            KeyShape.Dot when IsOfFineDots(key) => "⠢⠂",
            KeyShape.Dot => $"{TagOf(key.Hue) ?? '●'}",
            _ => isColored ? "██" : $"[{key.Tag}]",
        };
        string text = CellGrid.Fitted(key.Text, width - symbol.Length - 1);
        return [.. Text(symbol, key.Hue), .. Text(" " + text)];
    }

    private bool IsOnCurves(Key key)
    {
        var tagged = figure.Panels.Where(TagsCurves).SelectMany(panel => panel.Marks.OfType<Curve>());
        return tagged.Any(curve => KeyOf(curve.Hue) == key);
    }

    private bool IsOfFineDots(Key key) => Marks.OfType<Dots>().Any(dots => dots.IsFine && dots.Hue == key.Hue);

    /// <summary>A color bar, lying down.</summary>
    private Cell[] Ramp(Axis scale)
    {
        var fractions = Enumerable.Range(0, RampCells).Select(cell => (cell + 0.5) / RampCells);
        string low = NumberText.Rounded(scale.Range.Low, 2);
        string high = NumberText.Rounded(scale.Range.High, 2);
        return
        [
            .. Text($"{scale.Label}: {low} ["),
            .. fractions.Select(fraction => MapWriter.Shade(fraction, isColored)),
            .. Text($"] {high}"),
        ];
    }
}
