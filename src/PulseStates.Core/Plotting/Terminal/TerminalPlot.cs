using PulseStates.Core.Plotting.Drawing;
using PulseStates.Core.Plotting.Figures;
using SkiaSharp;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// From pipeline objects to what a terminal must be sent to show them, one figure under the other.
/// </summary>
internal static class TerminalPlot
{
    /// <summary>
    /// About the lines that the titles, the labels and the mean profile of a pulse stack take.
    /// </summary>
    private const int LinesRoundImage = 11;

    /// <summary>xterm drops what lies beyond so many pixels of a sixel image.</summary>
    private const int MostSixelPixels = 1000;

    /// <summary>Lines of text, or one sequence for each image.</summary>
    public static List<string> Render(
        IReadOnlyList<PlotSubject> subjects, PlotOptions options, Screen screen, RunContext context)
    {
        if (screen.Graphics != TerminalGraphics.Text)
        {
            return PulsePlot.Describe(subjects, options, context).ConvertAll(figure => Image(figure, screen));
        }

        int rowsPerLine = screen.Colors == ColorDepth.None ? 1 : 2;
        options = options with { ImageRows = rowsPerLine * Math.Max(3, screen.Lines - LinesRoundImage) };
        List<string> lines = [];
        foreach (Figure figure in PulsePlot.Describe(subjects, options, context))
        {
            lines.AddRange(lines.Count > 0 ? [""] : []);
            lines.AddRange(FigureWriter.Write(figure, screen.Columns, screen.Lines, screen.Colors));
        }

        return lines;
    }

    private static string Image(Figure figure, Screen screen)
    {
        var sheet = new Sheet([figure]);
        double scale = PixelsPerPoint(sheet, screen);
        int width = (int)(scale * sheet.Width);
        int columns = (int)Math.Ceiling((double)width / screen.Cell.Width);
        int lines = (int)Math.Ceiling(width * sheet.Height / sheet.Width / screen.Cell.Height);
        if (screen.Graphics == TerminalGraphics.Kitty)
        {
            byte[] png = sheet.ToPng(width);
            return screen.IsBehindTmux ? InlineImage.KittyInTmux(png, columns, lines) : InlineImage.Kitty(png);
        }

        // iTerm2 scales an image itself, and may have more pixels than it tells of.
        string image = screen.Graphics == TerminalGraphics.ITerm2
            ? InlineImage.ITerm2(sheet.ToPng(), columns, lines)
            : Sixels(sheet, width);
        return screen.IsBehindTmux ? InlineImage.InTmux(image, lines) : image;
    }

    /// <summary>As large as fits, but with its text little larger than the terminal's.</summary>
    private static double PixelsPerPoint(Sheet sheet, Screen screen)
    {
        int lines = screen.IsBehindTmux ? Math.Min(screen.Lines, InlineImage.MostLines) : screen.Lines;
        double width = screen.Columns * screen.Cell.Width;
        double height = lines * screen.Cell.Height - 1;
        if (screen.Graphics == TerminalGraphics.Sixel)
        {
            width = Math.Min(width, MostSixelPixels);
            height = Math.Min(height, MostSixelPixels);
        }

        double fitting = Math.Min(width / sheet.Width, height / sheet.Height);
        return Math.Min(fitting, screen.Cell.Height / Lettering.LabelSize);
    }

    private static string Sixels(Sheet sheet, int width)
    {
        using SKBitmap bitmap = sheet.ToBitmap(width);
        return Sixel.Encode(bitmap);
    }
}
