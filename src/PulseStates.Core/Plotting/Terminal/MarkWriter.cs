using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// Draws a panel's marks in cells. Lines use Braille patterns, which have two by four dots in each.
/// </summary>
internal sealed class MarkWriter(CellGrid grid, Panel panel, CellBox area, Legend legend)
{
    private const char BlankPattern = '\u2800';
    private const string Eighths = " ▁▂▃▄▅▆▇█";

    /// <summary>A panel of fewer lines cannot place a point by its cell alone.</summary>
    private const int LeastLinesForCells = 6;

    // Which mark takes a cell. Curves weigh their width, which lies between those of bars and points.
    private const float GuideWeight = 0.1f;
    private const float BarWeight = 0.5f;
    private const float PointWeight = 10;

    /// <summary>[row from the top, column]: each dot's bit in a Braille pattern.</summary>
    private static readonly int[,] DotBits = { { 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 } };

    /// <summary>Which of so many equal steps holds a fraction of an axis.</summary>
    public static int Step(double fraction, int steps) => (int)Math.Clamp(fraction * steps, 0, steps - 1);

    public void WriteAll()
    {
        foreach (Mark mark in panel.Marks)
        {
            Write(mark);
        }

        if (legend.TagsCurves(panel))
        {
            TagCurves();
        }
    }

    private void Write(Mark mark)
    {
        switch (mark)
        {
            case Curve curve when curve.Hue != Hues.Rule:
                WriteLine(curve.Points, curve.Hue, curve.Width);
                break;
            case Hill hill:
                WriteLine(Array.FindAll(hill.Outline, point => point.Y > hill.Floor + 0.03), Hues.Ink, 1);
                break;
            case Dots dots:
                WriteDots(dots);
                break;
            case Level level when panel.Y.Range.Contains(level.Y):
                Fill(area with { Top = LineOf(level.Y), Height = 1 }, DashAt(level.Y), level.Hue, GuideWeight);
                break;
            case Upright upright when panel.X.Range.Contains(upright.X):
                Fill(area with { Left = ColumnOf(upright.X), Width = 1 }, '╎', upright.Hue, GuideWeight);
                break;
            case Strip strip:
                Fill(Across(strip.X, area.Top), legend.TagOf(strip.Hue) ?? '▀', strip.Hue, GuideWeight);
                break;
            case Bar bar:
                WriteBar(bar);
                break;
            case Cloud cloud:
                WriteCloud(cloud);
                break;
            case CellMap map:
                new MapWriter(grid, panel, area, legend).Write(map);
                break;
            case Caption caption:
                WriteCaption(caption);
                break;
        }
    }

    private int ColumnOf(double x) => area.Left + Step(panel.X.Range.Fraction(x), area.Width);

    private int LineOf(double y) => area.Bottom - 1 - Step(panel.Y.Range.Fraction(y), area.Height);

    /// <summary>At about its height within its line.</summary>
    private char DashAt(double y) => (Step(panel.Y.Range.Fraction(y), 4 * area.Height) % 4) switch
    {
        0 => '_',
        3 => '‾',
        _ => '╌',
    };

    private bool Shows(Point point) => panel.X.Range.Contains(point.X) && panel.Y.Range.Contains(point.Y);

    /// <summary>The cells of one line that a stretch covers.</summary>
    private CellBox Across(Interval stretch, int line)
    {
        Interval inner = stretch.Padded(-1e-6);
        return new CellBox(ColumnOf(inner.Low), line, ColumnOf(inner.High) - ColumnOf(inner.Low) + 1, 1);
    }

    private void Fill(CellBox box, char glyph, Hue hue, float weight)
    {
        for (int line = box.Top; line < box.Bottom; line++)
        {
            for (int column = box.Left; column < box.Right; column++)
            {
                grid.Put(column, line, new Cell(glyph, hue) { Weight = weight });
            }
        }
    }

    /// <summary>Adds one dot to the pattern of its cell.</summary>
    private void WriteDot(Point point, Hue hue, float weight)
    {
        if (!Shows(point))
        {
            return;
        }

        int across = Step(panel.X.Range.Fraction(point.X), 2 * area.Width);
        int down = 4 * area.Height - 1 - Step(panel.Y.Range.Fraction(point.Y), 4 * area.Height);
        int column = area.Left + across / 2;
        int line = area.Top + down / 4;
        int bit = DotBits[down % 4, across % 2];

        Cell old = grid[column, line];
        bool isPattern = (old.Glyph & 0xFF00) == BlankPattern;
        char glyph = (char)((isPattern ? old.Glyph : BlankPattern) | bit);
        bool keepsColor = isPattern && old.Weight > weight;
        grid.Put(column, line, keepsColor ? old with { Glyph = glyph } : new Cell(glyph, hue) { Weight = weight });
    }

    private void WriteLine(Point[] points, Hue hue, float weight)
    {
        foreach (var (index, to) in points.Index())
        {
            Point from = points[Math.Max(0, index - 1)];
            double dotsAcross = Math.Abs(to.X - from.X) / panel.X.Range.Length * 2 * area.Width;
            double dotsUp = Math.Abs(to.Y - from.Y) / panel.Y.Range.Length * 4 * area.Height;
            int steps = 1 + (int)Math.Min(Math.Max(dotsAcross, dotsUp), 10_000);
            for (int step = 1; step <= steps; step++)
            {
                double part = (double)step / steps;
                WriteDot(new Point(double.Lerp(from.X, to.X, part), double.Lerp(from.Y, to.Y, part)), hue, weight);
            }
        }
    }

    /// <summary>A few points get a cell each, with their error bars; a crowd gets a dot each.</summary>
    private void WriteDots(Dots dots)
    {
        if (dots.IsFine || dots.Points.Length > area.Width)
        {
            Array.ForEach(dots.Points, point => WriteDot(point, dots.Hue, BarWeight));
            return;
        }

        char glyph = GlyphOf(dots);
        foreach (Point point in dots.Points.Where(Shows))
        {
            if (glyph == '●' && area.Height < LeastLinesForCells)
            {
                WriteSmallPoint(point, dots.Hue);
            }
            else
            {
                WritePoint(point, glyph, dots.Hue);
            }
        }
    }

    /// <summary>Its bar takes the cells whose middles it reaches.</summary>
    private void WritePoint(Point point, char glyph, Hue hue)
    {
        double reach = Math.Max(0, point.Error - panel.Y.Range.Length / area.Height / 2);
        int top = LineOf(point.Y + reach);
        int bottom = LineOf(point.Y - reach);
        var cell = new CellBox(ColumnOf(point.X), LineOf(point.Y), 1, 1);
        Fill(cell with { Top = top, Height = bottom - top + 1 }, '│', hue, BarWeight);
        Fill(cell, glyph, hue, PointWeight);
    }

    /// <summary>Both dots of its cell's row, on a bar of one dot's width.</summary>
    private void WriteSmallPoint(Point point, Hue hue)
    {
        int column = ColumnOf(point.X) - area.Left;
        double XAt(double part) => panel.X.Range.Low + (column + part) / area.Width * panel.X.Range.Length;
        WriteDot(point with { X = XAt(0.25) }, hue, BarWeight);
        WriteDot(point with { X = XAt(0.75) }, hue, BarWeight);

        double reach = point.Error - panel.Y.Range.Length / area.Height / 8;
        if (reach > 0)
        {
            WriteLine([point with { Y = point.Y - reach }, point with { Y = point.Y + reach }], hue, BarWeight);
        }
    }

    private char GlyphOf(Dots dots)
    {
        bool isOnCurve = panel.Marks.OfType<Curve>().Any(curve => curve.Hue == dots.Hue);
        bool needsTag = !isOnCurve || legend.TagsCurves(panel);
        return needsTag ? legend.TagOf(dots.Hue) ?? '●' : '●';
    }

    private void WriteBar(Bar bar)
    {
        var stretch = new Interval(bar.X - bar.Width / 2, bar.X + bar.Width / 2);
        int eighths = (int)Math.Ceiling(Math.Clamp(panel.Y.Range.Fraction(bar.Height), 0, 1) * 8 * area.Height);
        int line = area.Bottom - 1;
        for (; eighths > 0; eighths -= 8)
        {
            // Narrow bars share a column, and there the higher one shows.
            int filled = Math.Min(eighths, 8);
            Fill(Across(stretch, line), Eighths[filled], bar.Hue, BarWeight + filled / 100f);
            line--;
        }

        grid.Write(ColumnOf(bar.X) - bar.Text.Length / 2, Math.Max(line, area.Top), bar.Text);
    }

    /// <summary>A cell takes the color, or else the tag, of most of its points.</summary>
    private void WriteCloud(Cloud cloud)
    {
        Dictionary<(int Column, int Line, Hue Hue), int> counts = [];
        for (int index = 0; index < cloud.Count; index++)
        {
            Point point = cloud.PlaceOf(index);
            if (Shows(point))
            {
                var place = (ColumnOf(point.X), LineOf(point.Y), cloud.HueOf(index));
                counts[place] = counts.GetValueOrDefault(place) + 1;
                WriteDot(point, cloud.HueOf(index), PointWeight);
            }
        }

        foreach (var (column, line, hue) in counts.Keys.OrderBy(place => counts[place]))
        {
            Cell cell = grid[column, line];
            if (cell.Weight == PointWeight)
            {
                grid.Put(column, line, cell with { Glyph = legend.TagOf(hue) ?? cell.Glyph, Ink = hue });
            }
        }
    }

    private void WriteCaption(Caption caption)
    {
        string text = caption.Ring is null ? caption.Text : $"({caption.Text})";
        int before = caption.Alignment switch
        {
            Alignment.Left => 0,
            Alignment.Right => text.Length - 1,
            _ => text.Length / 2,
        };
        grid.WriteIfFree(ColumnOf(caption.At.X) - before, LineOf(caption.At.Y), text);
    }

    /// <summary>
    /// Puts each curve's tag on it where it lies farthest from the panel's median, and no tag is near.
    /// </summary>
    private void TagCurves()
    {
        Curve[] curves = [.. panel.Marks.OfType<Curve>()];
        double middle = Interval.Median(curves.SelectMany(curve => curve.Points).Select(point => point.Y));
        foreach (Curve curve in curves)
        {
            var places = curve.Points.Where(Shows).OrderByDescending(point => Math.Abs(point.Y - middle));
            var free = places.Where(point => grid[ColumnOf(point.X), LineOf(point.Y)].Weight < PointWeight);
            if (legend.TagOf(curve.Hue) is { } tag && !HasDots(curve) && free.Take(1).ToArray() is [var place])
            {
                Fill(new CellBox(ColumnOf(place.X), LineOf(place.Y), 1, 1), tag, curve.Hue, PointWeight);
            }
        }
    }

    private bool HasDots(Curve curve) =>
        panel.Marks.OfType<Dots>().Any(dots => dots.Hue == curve.Hue && !dots.IsFine);
}
