using ScottPlot;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>The one typeface of every plot. With no system font, Skia would silently draw no text.</summary>
internal sealed class BundledFont : IFontResolver
{
    // ScottPlot is loaded for this module alone, so its global font settings reach no one else.
    static BundledFont()
    {
        using Stream file = typeof(BundledFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf")!;
        using SKData data = SKData.Create(file);
        Typeface = SKTypeface.FromData(data);
        Fonts.FontResolvers.Insert(0, new BundledFont());
        Fonts.Default = Typeface.FamilyName;
    }

    public static SKTypeface Typeface { get; }

    public static SKFont At(float size) => new(Typeface, size) { Subpixel = true, LinearMetrics = true };

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        Typeface;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface;
}
