using PulseStates.Core.Plotting.Figures;
using ScottPlot;
using SkiaSharp;
using Alignment = PulseStates.Core.Plotting.Figures.Alignment;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>
/// Draws a figure on a canvas. Lengths are in points from the top left; a file may scale them.
/// </summary>
internal sealed class FigurePainter
{
    private const float Margin = 14;
    private const float TitleLine = 22;
    private const float NoteLine = 18;
    private const float KeyLine = 22;
    private const float KeySymbol = 24;
    private const float KeyGap = 12;

    private readonly Figure _figure;
    private readonly float _width;
    private readonly string[] _title;
    private readonly string[] _note;
    private readonly PageLayout _layout;
    private readonly List<List<Key>> _legend;

    public FigurePainter(Figure figure, float width)
    {
        _figure = figure;
        _width = width;
        _title = Wrapping.Text(figure.Title, word => Lettering.WidthOf(word, Lettering.TitleSize), Room, 2);
        _note = Wrapping.Text(figure.Note, word => Lettering.WidthOf(word, Lettering.NoteSize), Room, 6);
        _layout = new PageLayout(figure, width, top: NoteTop + _note.Length * NoteLine + Margin);
        _legend = Wrapping.Lines(figure.Keys, WidthOf, KeyGap, Room);
    }

    public float Height => _layout.Bottom + _legend.Count * KeyLine + 4;

    private float Room => _width - 2 * Margin;

    private float NoteTop => 4 + _title.Length * TitleLine;

    public void Draw(SKCanvas canvas)
    {
        WriteCentred(canvas, _title, 4, TitleLine, Lettering.TitleSize);
        WriteCentred(canvas, _note, NoteTop + 2, NoteLine, Lettering.NoteSize);
        foreach (Panel panel in _figure.Panels)
        {
            PixelRect area = _layout.AreaOf(panel);
            PanelPainter.Draw(canvas, new SKSize(_width, Height), panel, area);
            WriteHeading(canvas, panel, area);
            WriteCaptions(canvas, panel, area);
        }

        DrawLegend(canvas);
    }

    private static void WriteHeading(SKCanvas canvas, Panel panel, PixelRect area)
    {
        foreach (var (line, text) in panel.Heading.Index())
        {
            float baseline = area.Top - 5 - (panel.Heading.Length - 1 - line) * PageLayout.HeadingLine;
            float size = line == 0 ? Lettering.LabelSize : Lettering.NoteSize - 1;
            var at = new SKPoint(area.HorizontalCenter, baseline);
            canvas.Write(text, at, SKTextAlign.Center, size, area.Width + 2 * Margin);
        }
    }

    private static void DrawSymbol(SKCanvas canvas, SKPoint at, Key key)
    {
        using var paint = new SKPaint { Color = key.Hue.ToSkia(), IsAntialias = true };
        if (key.Shape == KeyShape.Dot)
        {
            canvas.DrawCircle(at.X + 14, at.Y, 4.5f, paint);
            return;
        }

        SKRect[] parts = key.Shape switch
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

    private static float WidthOf(Key key) => KeySymbol + Lettering.WidthOf(key.Text, Lettering.LabelSize);

    private void WriteCentred(SKCanvas canvas, string[] lines, float top, float spacing, float size)
    {
        foreach (var (line, text) in lines.Index())
        {
            var baseline = new SKPoint(_width / 2, top + (line + 1) * spacing);
            canvas.Write(text, baseline, SKTextAlign.Center, size, Room);
        }
    }

    private void WriteCaptions(SKCanvas canvas, Panel panel, PixelRect area)
    {
        foreach (Caption caption in panel.Marks.OfType<Caption>())
        {
            float x = area.Left + (float)panel.X.Range.Fraction(caption.At.X) * area.Width;
            float y = area.Bottom - (float)panel.Y.Range.Fraction(caption.At.Y) * area.Height;
            SKTextAlign align = caption.Alignment switch
            {
                Alignment.Left => SKTextAlign.Left,
                Alignment.Right => SKTextAlign.Right,
                _ => SKTextAlign.Center,
            };
            canvas.Write(caption.Text, new SKPoint(x, y + 4.5f), align, Lettering.NoteSize, Room);
        }
    }

    private void DrawLegend(SKCanvas canvas)
    {
        foreach (var (line, keys) in _legend.Index())
        {
            float lineWidth = keys.Sum(WidthOf) + (keys.Count - 1) * KeyGap;
            float left = Math.Max(Margin, (_width - lineWidth) / 2);
            var at = new SKPoint(left, _layout.Bottom + (line + 0.5f) * KeyLine);
            foreach (Key key in keys)
            {
                DrawSymbol(canvas, at, key);
                SKPoint baseline = at + new SKPoint(KeySymbol, 5);
                canvas.Write(key.Text, baseline, SKTextAlign.Left, Lettering.LabelSize, Room - KeySymbol);
                at.X += WidthOf(key) + KeyGap;
            }
        }
    }
}
