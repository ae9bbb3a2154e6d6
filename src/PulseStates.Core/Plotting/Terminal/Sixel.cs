using System.Text;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// An image as DEC's sixels: bands six pixels high, each painted once for each of its colors.
/// </summary>
internal static class Sixel
{
    private const int MostColors = 255;
    private const int BandHeight = 6;

    public static string Encode(SKBitmap image)
    {
        SKColor[] pixels = image.Pixels;
        var counts = pixels.CountBy(pixel => pixel).OrderByDescending(count => count.Value);
        SKColor[] colors = [.. counts.Select(count => count.Key)];
        List<SKColor> palette = PaletteOf(colors);
        var registerOf = colors.ToDictionary(color => color, color => Nearest(palette, color));
        int[] registers = Array.ConvertAll(pixels, pixel => registerOf[pixel]);

        // The header asks for square pixels, and for those that no sixel sets to be left as they are.
        var text = new StringBuilder(Invariant($"\eP0;1;0q\"1;1;{image.Width};{image.Height}"));
        foreach (var (register, color) in palette.Index())
        {
            string levels = Invariant($"{Percent(color.Red)};{Percent(color.Green)};{Percent(color.Blue)}");
            text.Append(Invariant($"#{register};2;{levels}"));
        }

        text.AppendJoin('-', registers.Chunk(BandHeight * image.Width).Select(band => Band(band, image.Width)));
        return text.Append("\e\\").ToString();
    }

    /// <summary>
    /// The commonest colors that lie apart, by the least distance at which the registers suffice.
    /// </summary>
    private static List<SKColor> PaletteOf(SKColor[] commonestFirst)
    {
        for (int apart = 4; ; apart += 2)
        {
            List<SKColor> palette = [];
            foreach (SKColor color in commonestFirst.TakeWhile(_ => palette.Count <= MostColors))
            {
                if (palette.TrueForAll(chosen => SquaredDistance(chosen, color) >= apart * apart))
                {
                    palette.Add(color);
                }
            }

            if (palette.Count <= MostColors)
            {
                return palette;
            }
        }
    }

    private static int Nearest(List<SKColor> palette, SKColor color) =>
        Enumerable.Range(0, palette.Count).MinBy(register => SquaredDistance(palette[register], color));

    private static int SquaredDistance(SKColor one, SKColor other)
    {
        int red = one.Red - other.Red;
        int green = one.Green - other.Green;
        int blue = one.Blue - other.Blue;
        return red * red + green * green + blue * blue;
    }

    private static int Percent(byte level) => (int)Math.Round(level / 2.55);

    /// <param name="registers">[row, column] of up to six rows.</param>
    private static string Band(int[] registers, int width)
    {
        // [register][column]: a bit for each row that has the color, with the top row lowest.
        SortedDictionary<int, byte[]> layers = [];
        foreach (var (pixel, register) in registers.Index())
        {
            if (!layers.TryGetValue(register, out byte[]? bits))
            {
                bits = new byte[width];
                layers[register] = bits;
            }

            bits[pixel % width] |= (byte)(1 << (pixel / width));
        }

        return string.Join('$', layers.Select(layer => Invariant($"#{layer.Key}{Runs(layer.Value)}")));
    }

    private static string Runs(ReadOnlySpan<byte> bits)
    {
        var text = new StringBuilder();
        bits = bits.TrimEnd((byte)0);
        while (!bits.IsEmpty)
        {
            int change = bits.IndexOfAnyExcept(bits[0]);
            int run = change < 0 ? bits.Length : change;
            char sixel = (char)('?' + bits[0]);
            text.Append(run > 3 ? Invariant($"!{run}{sixel}") : new string(sixel, run));
            bits = bits[run..];
        }

        return text.ToString();
    }
}
