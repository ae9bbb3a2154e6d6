using System.Text;
using System.Text.RegularExpressions;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>Figures side by side, as the bytes of one file.</summary>
internal sealed partial class Sheet(IReadOnlyList<Figure> figures) : IDisposable
{
    private const float DefaultScale = 1.5f;

    private readonly int _columns = (int)Math.Ceiling(Math.Sqrt(figures.Count));
    private readonly float _rowHeight = figures.Max(figure => figure.Height);

    public IReadOnlyList<Figure> Figures => figures;

    private SKSize Size => new(_columns * Figure.Width, (figures.Count + _columns - 1) / _columns * _rowHeight);

    /// <param name="width">In pixels; by default a figure is 1,080 wide.</param>
    public byte[] ToPng(int? width = null)
    {
        float scale = width / Size.Width ?? (_columns > 2 ? 1 : DefaultScale);
        using var bitmap = new SKBitmap((int)Math.Round(Size.Width * scale), (int)Math.Round(Size.Height * scale), isOpaque: true);
        using (var canvas = new SKCanvas(bitmap))
        {
            Draw(canvas, scale);
        }

        // Flat colors compress best, and fastest, with no filter.
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 6))!;
        return png.ToArray();
    }

    public byte[] ToSvg(int? width = null)
    {
        float scale = width / Size.Width ?? 1;
        SKRect page = SKRect.Create(MathF.Round(Size.Width * scale), MathF.Round(Size.Height * scale));
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(page, stream))
        {
            Draw(canvas, scale);
        }

        // Skia writes no view box, without which a page cannot resize the picture, and no fallback for the font.
        string svg = Encoding.UTF8.GetString(stream.ToArray()).Replace("<svg ", Invariant($"<svg viewBox=\"0 0 {page.Width} {page.Height}\" "), StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(FontFamily().Replace(svg, "$1DejaVu Sans, Verdana, sans-serif\""));
    }

    public void Dispose()
    {
        foreach (Figure figure in figures)
        {
            figure.Dispose();
        }
    }

    [GeneratedRegex("(<text [^>]*font-family=\")[^\"]*\"")]
    private static partial Regex FontFamily();

    private void Draw(SKCanvas canvas, float scale)
    {
        canvas.Clear(SKColors.White);
        for (int i = 0; i < figures.Count; i++)
        {
            using var restore = new SKAutoCanvasRestore(canvas);
            canvas.Scale(scale);
            canvas.Translate(i % _columns * Figure.Width, i / _columns * _rowHeight);
            figures[i].Draw(canvas);
        }
    }
}
