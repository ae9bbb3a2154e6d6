namespace PulseStates.Core.Plotting.Figures;

/// <summary>How an image shows an intensity from 0 to 1, or NaN where it has none.</summary>
internal static class Shades
{
    private const string Glyphs = " ░▒▓█";

    private static readonly ScottPlot.Colormaps.Viridis Viridis = new();

    public static Hue HueOf(double fraction)
    {
        if (double.IsNaN(fraction))
        {
            return Hues.Rule;
        }

        ScottPlot.Color color = Viridis.GetColor(Math.Clamp(fraction, 0, 1));
        return new Hue(color.Red, color.Green, color.Blue);
    }

    /// <summary>The character that stands for it where there is no color.</summary>
    public static char GlyphOf(double fraction) =>
        double.IsNaN(fraction) ? '/' : Glyphs[(int)Math.Clamp(fraction * Glyphs.Length, 0, Glyphs.Length - 1)];
}
