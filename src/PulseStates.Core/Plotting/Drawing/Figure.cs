using ScottPlot;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>A title, panels and a legend below them. Lengths are in points from the top left; a file may scale them.</summary>
internal sealed class Figure(string title, float bodyHeight) : IDisposable
{
    public const float Width = 720, FontSize = 14;

    /// <summary>The edges of the data area that leave room for the title and the axes' labels.</summary>
    public const float Left = 84, Right = Width - 22, Top = 58;

    private const float AxisRoom = 56, KeyHeight = 22, KeySymbol = 24, Margin = 14;

    private readonly List<Plot> _panels = [];
    private readonly List<(string Text, Color Color, KeyShape Shape)> _keys = [];
    private readonly List<(string Text, SKPoint At, SKTextAlign Align, float Size)> _labels = [];

    public string Title { get; set; } = title;

    /// <summary>A smaller line under the title.</summary>
    public string Note { get; set; } = "";

    public float Bottom => Top + bodyHeight;

    public float Height => Bottom + AxisRoom + KeyPlaces().Select(place => place.Y + KeyHeight + 4).DefaultIfEmpty().Max();

    /// <summary>One panel that fills the figure.</summary>
    public Plot Panel(string xLabel, string yLabel) => Panel(new PixelRect(Left, Right, Bottom, Top), xLabel, yLabel);

    /// <summary>A panel with this data area. An axis with a null label shows no numbers either.</summary>
    public Plot Panel(PixelRect area, string? xLabel, string? yLabel)
    {
        Plot plot = PanelStyle.Create(area, xLabel, yLabel);
        _panels.Add(plot);
        return plot;
    }

    /// <summary>The data area of one cell of a grid that fills the figure.</summary>
    public PixelRect Cell(int row, int rows, int column = 0, int columns = 1, float gap = 14, float? columnGap = null)
    {
        float across = columnGap ?? gap;
        float width = (Right - Left + across) / columns, height = (bodyHeight + gap) / rows;
        return new PixelRect(Left + column * width, Left + (column + 1) * width - across, Top + (row + 1) * height - gap, Top + row * height);
    }

    public void Key(string text, Color color, KeyShape shape = KeyShape.Line) => _keys.Add((text, color, shape));

    public void Label(string text, float x, float baseline, SKTextAlign align = SKTextAlign.Center, float size = FontSize) =>
        _labels.Add((text, new SKPoint(x, baseline), align, size));

    public void Draw(SKCanvas canvas)
    {
        using var rehearsal = new SKNoDrawCanvas((int)Width, (int)Height);
        foreach (Plot plot in _panels)
        {
            // ScottPlot draws a new plot twice, the first time before it has measured the ticks.
            plot.Render(rehearsal, (int)Width, (int)Height);
            using var restore = new SKAutoCanvasRestore(canvas);
            plot.Render(canvas, (int)Width, (int)Height);
        }

        Write(canvas, Title, new SKPoint(Width / 2, 26), SKTextAlign.Center, 17);
        Write(canvas, Note, new SKPoint(Width / 2, 46), SKTextAlign.Center, 13);
        _labels.ForEach(label => Write(canvas, label.Text, label.At, label.Align, label.Size));
        foreach (var (key, place) in _keys.Zip(KeyPlaces()))
        {
            var at = new SKPoint(place.X, Bottom + AxisRoom + KeyHeight / 2 + place.Y);
            DrawSymbol(canvas, at, key.Color, key.Shape);
            Write(canvas, key.Text, at + new SKPoint(KeySymbol, 5), SKTextAlign.Left, FontSize);
        }
    }

    public void Dispose() => _panels.ForEach(plot => plot.Dispose());

    private static void DrawSymbol(SKCanvas canvas, SKPoint at, Color color, KeyShape shape)
    {
        using var paint = new SKPaint { Color = color.ToSKColor(), IsAntialias = true };
        SKRect[] parts = shape switch
        {
            KeyShape.Patch => [new(6, -7, 20, 7)],
            KeyShape.Dashes => [new(0, -1, 5, 1), new(7.5f, -1, 12.5f, 1), new(15, -1, 20, 1)],
            _ => [new(0, -1.5f, 20, 1.5f)],
        };
        foreach (SKRect part in parts)
        {
            canvas.DrawRect(at.X + part.Left, at.Y + part.Top, part.Width, part.Height, paint);
        }
    }

    private static void Write(SKCanvas canvas, string text, SKPoint at, SKTextAlign align, float size)
    {
        using SKFont font = BundledFont.At(size);
        using var paint = new SKPaint { Color = Hues.Ink.ToSKColor(), IsAntialias = true };

        // Names come from headers. A control character would make an SVG ill-formed, and a long name would leave the page.
        text = string.Concat(text.Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) || letter >= '\uFFFE' ? '?' : letter));
        int fits = font.BreakText(text, Width - 2 * Margin - KeySymbol);
        if (text.Length > 0)
        {
            canvas.DrawText(fits < text.Length ? text[..fits] + "…" : text, at, align, font, paint);
        }
    }

    /// <summary>Where each key starts, in centred rows from the top of the legend.</summary>
    private List<SKPoint> KeyPlaces()
    {
        const float gap = 12;
        using SKFont font = BundledFont.At(FontSize);
        List<List<float>> rows = [];
        foreach (float width in _keys.Select(key => KeySymbol + font.MeasureText(key.Text) + gap))
        {
            if (rows.Count == 0 || rows[^1].Sum() + width > Width - 2 * Margin + gap)
            {
                rows.Add([]);
            }

            rows[^1].Add(width);
        }

        return [.. rows.SelectMany((row, line) => row.Select((_, i) =>
            new SKPoint(Math.Max(Margin, (Width - row.Sum() + gap) / 2) + row.Take(i).Sum(), line * KeyHeight)))];
    }
}

/// <summary>The symbol beside an entry of the legend.</summary>
internal enum KeyShape
{
    Line,
    Dashes,
    Patch,
}
