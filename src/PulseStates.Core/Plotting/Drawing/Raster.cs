using ScottPlot;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>An image that fills a panel. However many pulses it shows, it costs a file no more than its pixels.</summary>
/// <param name="paint">Takes a width and a height, and gives the pixels row by row from the top.</param>
internal sealed class Raster(Func<int, int, SKColor[]> paint) : IPlottable
{
    private const float PixelsPerPoint = 1.5f;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    /// <summary>Cells with sharp edges. The two look-ups take a fraction of their axis and give a cell's index.</summary>
    public static Raster OfCells(Func<double, int> column, Func<double, int> row, Func<int, int, Color> color) => new((width, height) =>
    {
        int[] columns = [.. Enumerable.Range(0, width).Select(x => column((x + 0.5) / width))];
        var pixels = new SKColor[width * height];
        for (int y = 0; y < height; y++)
        {
            int cellRow = row(1 - (y + 0.5) / height);
            for (int x = 0; x < width; x++)
            {
                pixels[y * width + x] = color(columns[x], cellRow).ToSKColor();
            }
        }

        return pixels;
    });

    /// <summary>
    /// Points at fractions of the two axes. A pixel takes the color of one of its points, chosen without favor, and darkens
    /// with their number, so that a crowd shows its shape and a lone point still shows.
    /// </summary>
    public static Raster OfPoints(int count, Func<int, (double X, double Y)> place, Func<int, Color> color) => new((width, height) =>
    {
        int size = count < 1500 ? 5 : count < 10_000 ? 3 : 2;
        var hits = new int[width * height];
        var pixels = new SKColor[hits.Length];
        var random = new Numerics.SeededRandom(0);
        for (int i = 0; i < count; i++)
        {
            if (place(i) is not (X: >= 0 and <= 1, Y: >= 0 and <= 1) at)
            {
                continue;
            }

            int left = (int)Math.Round(at.X * width - size / 2.0), top = (int)Math.Round((1 - at.Y) * height - size / 2.0);
            double lot = random.NextDouble();
            SKColor ink = color(i).ToSKColor();
            for (int y = Math.Max(top, 0); y < Math.Min(top + size, height); y++)
            {
                for (int x = Math.Max(left, 0); x < Math.Min(left + size, width); x++)
                {
                    int pixel = y * width + x, number = ++hits[pixel];
                    pixels[pixel] = (lot * number < 1 ? ink : pixels[pixel]).WithAlpha(number switch { 1 => 140, < 4 => 180, < 12 => 220, _ => 255 });
                }
            }
        }

        return pixels;
    });

    /// <summary>Adds the scale of <see cref="Hues.Shade"/> to the right of a data area.</summary>
    public static void ColorBar(Figure figure, PixelRect beside, Interval range, string label)
    {
        const int steps = 128;
        Plot bar = figure.Panel(new PixelRect(beside.Right + 10, beside.Right + 24, beside.Bottom, beside.Top), null, null).Limits(new(0, 1), range);
        Raster scale = OfCells(_ => 0, fraction => (int)(fraction * steps), (_, step) => Hues.Shade((step + 0.5) / steps));

        // An axis that nothing is drawn against gets no ticks.
        scale.Axes.YAxis = bar.Axes.Right;
        bar.Add.Plottable(scale);
        bar.Axes.Right.Style(label);
        bar.Axes.Right.Ticks(range);
        bar.Axes.SetLimitsY(range.Low, range.High, bar.Axes.Right);
    }

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        if (rp.Canvas is SKNoDrawCanvas)
        {
            return;
        }

        int width = (int)Math.Round(rp.DataRect.Width * PixelsPerPoint), height = (int)Math.Round(rp.DataRect.Height * PixelsPerPoint);
        using var bitmap = new SKBitmap(width, height, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        System.Runtime.InteropServices.MemoryMarshal.AsBytes(paint(width, height).AsSpan()).CopyTo(bitmap.GetPixelSpan());
        using SKImage image = SKImage.FromBitmap(bitmap);
        rp.Canvas.DrawImage(image, rp.DataRect.ToSKRect());
    }
}
