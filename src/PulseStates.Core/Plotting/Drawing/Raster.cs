using System.Runtime.InteropServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Plotting.Figures;
using ScottPlot;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>
/// An image that fills a panel. However many pulses it shows, it costs a file only its pixels.
/// </summary>
/// <param name="paint">Takes a width and a height, and gives the pixels row by row from the top.</param>
internal sealed class Raster(Func<int, int, SKColor[]> paint) : IPlottable
{
    private const float PixelsPerPoint = 1.5f;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public static Raster Of(CellMap map, Interval across, Interval up) =>
        new((width, height) => PaintCells(map, across, up, width, height));

    public static Raster Of(Cloud cloud, Interval across, Interval up) =>
        new((width, height) => PaintPoints(cloud, across, up, width, height));

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        if (rp.Canvas is SKNoDrawCanvas)
        {
            return;
        }

        int width = (int)Math.Round(rp.DataRect.Width * PixelsPerPoint);
        int height = (int)Math.Round(rp.DataRect.Height * PixelsPerPoint);
        using var bitmap = new SKBitmap(width, height, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        MemoryMarshal.AsBytes(paint(width, height).AsSpan()).CopyTo(bitmap.GetPixelSpan());
        using SKImage image = SKImage.FromBitmap(bitmap);
        rp.Canvas.DrawImage(image, rp.DataRect.ToSKRect());
    }

    /// <summary>Cells with sharp edges.</summary>
    private static SKColor[] PaintCells(CellMap map, Interval across, Interval up, int width, int height)
    {
        int[] columns = [.. Enumerable.Range(0, width).Select(x => map.ColumnAt(across.At((x + 0.5) / width)))];
        var pixels = new SKColor[width * height];
        for (int y = 0; y < height; y++)
        {
            int row = map.RowAt(up.At(1 - (y + 0.5) / height));
            for (int x = 0; x < width; x++)
            {
                pixels[y * width + x] = HueOf(map, columns[x], row).ToSkia();
            }
        }

        return pixels;
    }

    private static Hue HueOf(CellMap map, int column, int row)
    {
        if (map is FlagMap flags)
        {
            // The square root keeps a rare flag visible.
            Flag flag = flags.FlagOf(column, row);
            return flag.Hue.OnWhite(Math.Ceiling(10 * Math.Sqrt(flag.Share)) / 10);
        }

        // Where no scale is read, a few levels look the same as many, and noise then compresses far better.
        var heat = (HeatMap)map;
        int levels = heat.Scale.IsNumbered ? 128 : 32;
        double fraction = heat.Scale.Range.Fraction(heat.ValueOf(column, row));
        return Shades.HueOf(Math.Round(levels * fraction) / levels);
    }

    /// <summary>
    /// A pixel takes the color of one of its points, chosen without favor, and darkens with their number, so
    /// that a crowd shows its shape and a lone point still shows.
    /// </summary>
    private static SKColor[] PaintPoints(Cloud cloud, Interval across, Interval up, int width, int height)
    {
        int size = DotSize(cloud.Count);
        var hits = new int[width * height];
        var pixels = new SKColor[hits.Length];
        var random = new SeededRandom(0);
        for (int i = 0; i < cloud.Count; i++)
        {
            Point point = cloud.PlaceOf(i);
            if (!across.Contains(point.X) || !up.Contains(point.Y))
            {
                continue;
            }

            int left = (int)Math.Round(across.Fraction(point.X) * width - size / 2.0);
            int top = (int)Math.Round((1 - up.Fraction(point.Y)) * height - size / 2.0);
            double lot = random.NextDouble();
            SKColor ink = cloud.HueOf(i).ToSkia();
            for (int y = Math.Max(top, 0); y < Math.Min(top + size, height); y++)
            {
                for (int x = Math.Max(left, 0); x < Math.Min(left + size, width); x++)
                {
                    int pixel = y * width + x;
                    hits[pixel]++;
                    SKColor chosen = lot * hits[pixel] < 1 ? ink : pixels[pixel];
                    pixels[pixel] = chosen.WithAlpha(Opacity(hits[pixel]));
                }
            }
        }

        return pixels;
    }

    /// <summary>In pixels.</summary>
    private static int DotSize(int count) => count switch
    {
        < 1500 => 5,
        < 10_000 => 3,
        _ => 2,
    };

    private static byte Opacity(int hits) => hits switch
    {
        1 => 140,
        < 4 => 180,
        < 12 => 220,
        _ => 255,
    };
}
