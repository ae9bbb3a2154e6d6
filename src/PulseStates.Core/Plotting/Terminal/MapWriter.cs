using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Terminal;

/// <summary>
/// Draws an image in cells. Each shows the mean of all that it covers, so nothing narrow is lost.
/// </summary>
internal sealed class MapWriter(CellGrid grid, Panel panel, CellBox area, Legend legend)
{
    public const string FlagLegend = "(capital: over half; small: part; dot: under 10 %)";

    /// <summary>The places on an axis at which an image is asked for its cell.</summary>
    private const int Samples = 8192;

    /// <summary>A cell's two halves are drawn apart if they differ by this part of the scale.</summary>
    private const double LeastContrast = 0.08;

    /// <summary>
    /// A cell of one intensity. Its character tells that too, in case its color is stripped later.
    /// </summary>
    public static Cell Shade(double fraction, bool isColored)
    {
        Hue? hue = isColored ? Shades.HueOf(fraction) : null;
        return new Cell(Shades.GlyphOf(fraction), hue, hue);
    }

    public void Write(CellMap map)
    {
        int[][] columns = Covered(map.ColumnAt, panel.X.Range, area.Width);
        if (map is HeatMap heat)
        {
            WriteHeat(heat, columns);
        }
        else
        {
            WriteFlags((FlagMap)map, columns);
        }
    }

    /// <summary>
    /// [step]: the image's cells whose middles lie in that step of the axis, or else the one under its own
    /// middle.
    /// </summary>
    private static int[][] Covered(Func<double, int> cellAt, Interval range, int steps)
    {
        var fractions = Enumerable.Range(0, Samples).Select(sample => (sample + 0.5) / Samples);
        var cells = fractions.GroupBy(fraction => cellAt(range.At(fraction)));
        var byStep = cells.ToLookup(cell => MarkWriter.Step(cell.Average(), steps), cell => cell.Key);
        int CellUnder(int step) => cellAt(range.At((step + 0.5) / steps));
        int[] CellsOf(int step) => byStep.Contains(step) ? [.. byStep[step]] : [CellUnder(step)];
        return [.. Enumerable.Range(0, steps).Select(CellsOf)];
    }

    private static IEnumerable<T> Gather<T>(int[] columns, int[] rows, Func<int, int, T> valueOf) =>
        columns.SelectMany(_ => rows, valueOf);

    private static double MeanOf(IEnumerable<double> values) =>
        values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    private static Flag MeanOf(Flag[] flags)
    {
        var sharesByHue = flags.GroupBy(flag => flag.Hue, flag => flag.Share);
        Hue commonest = sharesByHue.MaxBy(shares => shares.Sum())!.Key;
        return new Flag(flags.Average(flag => flag.Share), commonest);
    }

    private static Cell Halves(double upper, double lower)
    {
        bool hasNoData = double.IsNaN(upper) && double.IsNaN(lower);
        if (hasNoData || Math.Abs(upper - lower) <= LeastContrast)
        {
            return Shade((upper + lower) / 2, isColored: true);
        }

        return upper > lower
            ? new Cell('▀', Shades.HueOf(upper), Shades.HueOf(lower))
            : new Cell('▄', Shades.HueOf(lower), Shades.HueOf(upper));
    }

    private void WriteHeat(HeatMap map, int[][] columns)
    {
        // In color a cell has an upper and a lower half.
        int rowsPerLine = legend.IsColored ? 2 : 1;
        int[][] rows = Covered(map.RowAt, panel.Y.Range, rowsPerLine * area.Height);
        double MeanIn(int[] column, int[] row) => MeanOf(Gather(column, row, map.ValueOf));
        double[][] means = Array.ConvertAll(rows, row => Array.ConvertAll(columns, column => MeanIn(column, row)));

        // Means are fainter than what they cover. Where no scale is shown, it is stretched to them.
        Interval scale = map.Scale.Range;
        double brightest = Interval.Quantile(Interval.Sorted(means.SelectMany(row => row)), 0.995);
        if (!map.Scale.IsNumbered && brightest > scale.Low)
        {
            scale = scale with { High = brightest };
        }

        for (int line = 0; line < area.Height; line++)
        {
            for (int column = 0; column < area.Width; column++)
            {
                double lower = scale.Fraction(means[rowsPerLine * line][column]);
                double upper = scale.Fraction(means[rowsPerLine * (line + 1) - 1][column]);
                Cell cell = legend.IsColored ? Halves(upper, lower) : Shade(lower, isColored: false);
                grid.Put(area.Left + column, area.Bottom - 1 - line, cell);
            }
        }
    }

    private void WriteFlags(FlagMap map, int[][] columns)
    {
        int[][] rows = Covered(map.RowAt, panel.Y.Range, area.Height);
        for (int line = 0; line < area.Height; line++)
        {
            for (int column = 0; column < area.Width; column++)
            {
                Flag mean = MeanOf([.. Gather(columns[column], rows[line], map.FlagOf)]);
                grid.Put(area.Left + column, area.Bottom - 1 - line, new Cell(GlyphOf(mean), mean.Hue));
            }
        }
    }

    private char GlyphOf(Flag flag) => (flag.Share, legend.TagOf(flag.Hue)) switch
    {
        (0, _) => ' ',
        ( < 0.1, _) => '·',
        ( <= 0.5, { } tag) => char.ToLowerInvariant(tag),
        (_, { } tag) => tag,
        ( < 0.25, _) => '░',
        ( < 0.5, _) => '▒',
        ( < 0.9, _) => '▓',
        _ => '█',
    };
}
