using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>The look that all panels share, and the marks that several pictures draw on them.</summary>
internal static class PanelStyle
{
    public static Plot Create(PixelRect area, string? xLabel, string? yLabel)
    {
        string font = BundledFont.Typeface.FamilyName;
        var plot = new Plot();
        plot.Font.Set(font);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Layout.Fixed(area);
        plot.Grid.MajorLineColor = Hues.Rule;
        plot.Axes.Color(Hues.Ink);
        plot.Axes.Bottom.Style(xLabel);
        plot.Axes.Left.Style(yLabel);
        return plot;
    }

    public static void Style(this IAxis axis, string? label)
    {
        axis.Label.Text = label ?? "";
        axis.Label.Bold = false;
        axis.Label.FontSize = Figure.FontSize;
        axis.TickLabelStyle.FontSize = Figure.FontSize - 1;
        axis.TickLabelStyle.IsVisible = label is not null;
        axis.MinorTickStyle.Length = 0;
        axis.MajorTickStyle.Length = label is null ? 0 : 4;
    }

    public static Plot Limits(this Plot plot, Interval x, Interval y)
    {
        plot.Axes.SetLimits(x.Low, x.High, y.Low, y.High);
        plot.Axes.Bottom.Ticks(x);
        plot.Axes.Left.Ticks(y);
        return plot;
    }

    public static void Ticks(this IAxis axis, Interval range) => axis.TickGenerator = new RoundTicks(range);

    public static void Ticks(this IAxis axis, IEnumerable<(double At, string Text)> ticks) =>
        axis.TickGenerator = new NumericManual([.. ticks.Select(tick => Tick.Major(tick.At, tick.Text))]);

    /// <summary>Ticks at whole numbers only.</summary>
    public static void CountTicks(this IAxis axis, Interval range, int most) =>
        axis.Ticks(range.RoundValues(most, leastStep: 1).Select(value => (value, value.ToString("0", CultureInfo.InvariantCulture))));

    public static void Line(this Plot plot, IEnumerable<(double X, double Y)> points, Color color, float width = 1.5f, float marker = 0)
    {
        Coordinates[] finite = [.. points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new Coordinates(point.X, point.Y))];
        if (finite.Length > 0)
        {
            var line = plot.Add.Scatter(finite, color);
            (line.LineWidth, line.MarkerSize) = (width, marker);
        }
    }

    /// <summary>Values against their bin.</summary>
    public static void Trace(this Plot plot, IEnumerable<double> values, Color color, float width = 1.5f) =>
        plot.Line(values.Select((value, bin) => ((double)bin, value)), color, width);

    public static void Points(this Plot plot, IEnumerable<(double X, double Y, double Error)> points, Color color, float marker = 8)
    {
        var finite = points.Where(point => double.IsFinite(point.X + point.Y)).ToArray();
        if (finite.Length > 0)
        {
            var bars = plot.Add.ErrorBar(
                [.. finite.Select(point => point.X)], [.. finite.Select(point => point.Y)], [.. finite.Select(point => double.IsFinite(point.Error) ? point.Error : 0)]);
            (bars.Color, bars.CapSize) = (color.WithAlpha(marker < 5 ? 0.35 : 1), 0);
            plot.Line(finite.Select(point => (point.X, point.Y)), color, 0, marker);
        }
    }

    public static void Level(this Plot plot, double y, Color color)
    {
        if (double.IsFinite(y))
        {
            plot.Add.HorizontalLine(y, 1.5f, color, LinePattern.DenselyDashed);
        }
    }

    /// <summary>Shades a window, in two parts if it wraps.</summary>
    public static void Shade(this Plot plot, PhaseWindow window, Color color)
    {
        (int First, int Last)[] parts = window.End >= window.Start ? [(window.Start, window.End)] : [(window.Start, window.BinCount - 1), (0, window.End)];
        foreach (var (first, last) in parts)
        {
            plot.Add.HorizontalSpan(first - 0.5, last + 0.5, color).LineWidth = 0;
        }
    }

    /// <summary>Round numbers in the invariant culture, as many as the axis has room for.</summary>
    private sealed class RoundTicks(Interval values) : ITickGenerator
    {
        public Tick[] Ticks { get; private set; } = [];

        public int MaxTickCount { get; set; }

        public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
        {
            int letters = values.RoundValues(8).Select(value => NumberText.Tick(value).Length).DefaultIfEmpty().Max();
            float room = edge is Edge.Left or Edge.Right ? 28 : 18 + 8.5f * letters;

            // One tick alone gives no scale.
            double[] round = Enumerable.Range(Math.Clamp((int)(size.Length / room), 2, 10), 10).Select(steps => values.RoundValues(steps).ToArray()).First(ticks => ticks.Length > 1);
            Ticks = [.. round.Select(value => Tick.Major(value, NumberText.Tick(value)))];
        }
    }
}
