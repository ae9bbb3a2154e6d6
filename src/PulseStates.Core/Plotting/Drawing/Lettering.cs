using PulseStates.Core.Plotting.Figures;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>Text in the bundled font. Sizes and lengths are in points.</summary>
internal static class Lettering
{
    public const float TitleSize = 17;
    public const float LabelSize = 14;
    public const float NoteSize = 13;

    /// <summary>The width of a digit of a tick.</summary>
    public const float DigitWidth = 8.5f;

    public static SKColor ToSkia(this Hue hue) => new(hue.Red, hue.Green, hue.Blue, (byte)(255 * hue.Opacity));

    public static float WidthOf(string text, float size)
    {
        using SKFont font = BundledFont.At(size);
        return font.MeasureText(text);
    }

    /// <summary>Writes on a baseline. What is wider than the room is cut short.</summary>
    public static void Write(
        this SKCanvas canvas, string text, SKPoint at, SKTextAlign align, float size, float room)
    {
        if (text.Length == 0)
        {
            return;
        }

        using SKFont font = BundledFont.At(size);
        using var paint = new SKPaint { Color = Hues.Ink.ToSkia(), IsAntialias = true };
        text = Figure.Printable(text);
        if (font.MeasureText(text) > room + 1)
        {
            text = text[..font.BreakText(text, room - size)] + "…";
        }

        canvas.DrawText(text, at, align, font, paint);
    }
}
