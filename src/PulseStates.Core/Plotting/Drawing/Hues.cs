using ScottPlot;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>Colors that readers with a color vision deficiency can tell apart: Okabe and Ito's, then Paul Tol's.</summary>
internal static class Hues
{
    private static readonly Color[] Series = Color.FromHex(
    [
        "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#332288", "#DDCC77", "#882255",
        "#117733", "#EE8866", "#AA4499", "#44BB99", "#663333", "#999933", "#FFAABB", "#225555", "#99DDFF",
    ]);

    private static readonly ScottPlot.Colormaps.Viridis Viridis = new();

    public static Color Ink { get; } = Color.FromHex("#222222");

    public static Color Gray { get; } = Color.FromHex("#999999");

    public static Color Rule { get; } = Color.FromHex("#E8E8E8");

    public static Color Blue => Series[0];

    public static Color Orange => Series[1];

    public static Color Green => Series[2];

    public static Color Red => Series[5];

    /// <summary>The color of a cluster or a series. It depends on the label alone, so it is the same in every plot.</summary>
    public static Color Of(int label) => label < 0 ? Gray : Series[label % Series.Length];

    /// <summary>The color of an intensity from 0 to 1; pale gray for NaN.</summary>
    public static Color Shade(double fraction) => double.IsNaN(fraction) ? Rule : Viridis.GetColor(Math.Clamp(fraction, 0, 1));
}
