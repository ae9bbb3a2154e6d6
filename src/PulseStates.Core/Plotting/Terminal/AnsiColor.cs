using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>The colors that a terminal can give its characters.</summary>
internal enum ColorDepth
{
    None,
    Indexed,
    Direct,
}

/// <summary>Colors as the parameters of the escape sequence that selects them.</summary>
internal static class AnsiColor
{
    /// <summary>The 256 indexed colors hold a cube of these levels, from index 16 on.</summary>
    private static readonly int[] CubeLevels = [0, 95, 135, 175, 215, 255];

    /// <summary>Empty for the terminal's own colors.</summary>
    public static string StyleOf(Cell cell, ColorDepth depth)
    {
        if (depth == ColorDepth.None)
        {
            return "";
        }

        if (cell is { Ink: { } ink, Paper: { } paper })
        {
            return $";38;{Code(ink, depth)};48;{Code(paper, depth)}";
        }

        // The screen may be dark or light, so plain ink is left to the terminal, and colors are made paler.
        return cell.Ink is { } hue && hue.Opaque != Hues.Ink ? $";38;{Code(hue.OnWhite(0.85), depth)}" : "";
    }

    /// <summary>Resets the colors, and then sets the style.</summary>
    public static string Select(string style) => $"\e[0{style}m";

    private static string Code(Hue hue, ColorDepth depth) => depth == ColorDepth.Direct
        ? Invariant($"2;{hue.Red};{hue.Green};{hue.Blue}")
        : Invariant($"5;{16 + 36 * Level(hue.Red) + 6 * Level(hue.Green) + Level(hue.Blue)}");

    private static int Level(byte value) =>
        Enumerable.Range(0, CubeLevels.Length).MinBy(level => Math.Abs(CubeLevels[level] - value));
}
