namespace PulseStates.Core.Plotting.Figures;

/// <summary>A color, with an opacity from 0 to 1.</summary>
internal readonly record struct Hue(byte Red, byte Green, byte Blue, double Opacity = 1)
{
    public Hue Opaque => Faded(1);

    /// <param name="rgb">As 0xRRGGBB.</param>
    public static Hue Of(int rgb) => new((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);

    public Hue Faded(double opacity) => this with { Opacity = opacity };

    /// <summary>The opaque color that this one gives on white paper, at a strength from 0 to 1.</summary>
    public Hue OnWhite(double strength)
    {
        byte Mix(byte full) => (byte)Math.Round(255 + strength * (full - 255));
        return new Hue(Mix(Red), Mix(Green), Mix(Blue));
    }
}

/// <summary>
/// Colors that readers with a color vision deficiency can tell apart: Okabe and Ito's, then Paul Tol's.
/// </summary>
internal static class Hues
{
    private static readonly int[] Series =
    [
        0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x332288, 0xDDCC77, 0x882255,
        0x117733, 0xEE8866, 0xAA4499, 0x44BB99, 0x663333, 0x999933, 0xFFAABB, 0x225555, 0x99DDFF,
    ];

    /// <summary>The color of text. A terminal uses its own.</summary>
    public static Hue Ink => Hue.Of(0x222222);

    public static Hue Gray => Hue.Of(0x999999);

    /// <summary>The color of grid lines, which a terminal leaves out.</summary>
    public static Hue Rule => Hue.Of(0xE8E8E8);

    public static Hue White => Hue.Of(0xFFFFFF);

    public static Hue Blue => Of(0);

    public static Hue Orange => Of(1);

    public static Hue Green => Of(2);

    public static Hue Red => Of(5);

    /// <summary>The color of a cluster or a series. It depends on the label alone, in every plot.</summary>
    public static Hue Of(int label) => label < 0 ? Gray : Hue.Of(Series[label % Series.Length]);
}
