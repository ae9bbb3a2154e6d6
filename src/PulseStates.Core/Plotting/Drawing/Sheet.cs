using System.Text;
using System.Text.RegularExpressions;
using PulseStates.Core.Plotting.Figures;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>Figures side by side, as pixels or as the bytes of one file.</summary>
internal sealed partial class Sheet
{
    /// <summary>In points.</summary>
    public const float FigureWidth = 720;

    private const float DefaultScale = 1.5f;

    private readonly FigurePainter[] _painters;
    private readonly int _columns;
    private readonly SKSize _tile;

    /// <param name="figureWidth">In points. Text keeps its size, so a narrow figure is for a narrow
    /// screen.</param>
    public Sheet(IReadOnlyList<Figure> figures, float figureWidth = FigureWidth)
    {
        _painters = [.. figures.Select(figure => new FigurePainter(figure, figureWidth))];
        _columns = (int)Math.Ceiling(Math.Sqrt(figures.Count));
        _tile = new SKSize(figureWidth, _painters.Max(painter => painter.Height));
    }

    /// <summary>In points.</summary>
    public float Width => _columns * _tile.Width;

    /// <summary>In points.</summary>
    public float Height => (_painters.Length + _columns - 1) / _columns * _tile.Height;

    /// <param name="width">In pixels; by default a figure is 1,080 wide.</param>
    public SKBitmap ToBitmap(int? width = null)
    {
        float usual = _columns > 2 ? 1 : DefaultScale;
        float scale = width / Width ?? usual;
        var bitmap = new SKBitmap((int)Math.Round(Width * scale), (int)Math.Round(Height * scale), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        Draw(canvas, scale);
        return bitmap;
    }

    public byte[] ToPng(int? width = null)
    {
        using SKBitmap bitmap = ToBitmap(width);
        using SKPixmap pixels = bitmap.PeekPixels();

        // Flat colors compress best, and fastest, with no filter.
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 6))!;
        return png.ToArray();
    }

    public byte[] ToSvg(int? width = null)
    {
        float scale = width / Width ?? 1;
        SKRect page = SKRect.Create(MathF.Round(Width * scale), MathF.Round(Height * scale));
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(page, stream))
        {
            Draw(canvas, scale);
        }

        // Skia writes no view box, without which a page cannot resize the picture, and no fallback for the
        // font.
        string svg = Encoding.UTF8.GetString(stream.ToArray());
        string opening = Invariant($"<svg viewBox=\"0 0 {page.Width} {page.Height}\" ");
        svg = svg.Replace("<svg ", opening, StringComparison.Ordinal);
        svg = FontFamily().Replace(svg, "$1DejaVu Sans, Verdana, sans-serif\"");
        return Encoding.UTF8.GetBytes(svg);
    }

    [GeneratedRegex("(<text [^>]*font-family=\")[^\"]*\"")]
    private static partial Regex FontFamily();

    private void Draw(SKCanvas canvas, float scale)
    {
        canvas.Clear(SKColors.White);
        foreach (var (index, painter) in _painters.Index())
        {
            using var restore = new SKAutoCanvasRestore(canvas);
            canvas.Scale(scale);
            canvas.Translate(index % _columns * _tile.Width, index / _columns * _tile.Height);
            painter.Draw(canvas);
        }
    }
}
