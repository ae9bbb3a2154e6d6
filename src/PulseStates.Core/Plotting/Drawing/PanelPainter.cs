using PulseStates.Core.Plotting.Figures;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;
using Bar = PulseStates.Core.Plotting.Figures.Bar;

namespace PulseStates.Core.Plotting.Drawing;

/// <summary>Draws a panel's axes and marks with ScottPlot.</summary>
internal static class PanelPainter
{
    /// <summary>The points between the ticks of an upright axis, at least.</summary>
    private const float TickSpacing = 28;

    public static void Draw(SKCanvas canvas, SKSize page, Panel panel, PixelRect area)
    {
        using Plot plot = NewPlot(area);
        foreach (Mark mark in panel.Marks)
        {
            Add(plot, panel, mark);
        }

        float tickWidth = 18 + Lettering.DigitWidth * (panel.X with { Label = "" }).Letters;
        Style(plot.Axes.Bottom, panel.X, area.Width / tickWidth);
        Style(plot.Axes.Left, panel.Y, area.Height / TickSpacing);
        plot.Axes.SetLimits(panel.X.Range.Low, panel.X.Range.High, panel.Y.Range.Low, panel.Y.Range.High);
        plot.Grid.IsVisible = panel.HasGrid;
        if (!panel.HasFrame)
        {
            plot.Axes.Frame(false);
        }

        Render(plot, canvas, page);
        if (panel.ColorBar is { } scale)
        {
            DrawColorBar(canvas, page, scale, area);
        }
    }

    private static Plot NewPlot(PixelRect area)
    {
        string font = BundledFont.Typeface.FamilyName;
        var plot = new Plot();
        plot.Font.Set(font);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Layout.Fixed(area);
        plot.Grid.MajorLineColor = ColorOf(Hues.Rule);
        plot.Axes.Color(ColorOf(Hues.Ink));
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            // In a small picture a line is thinner than a pixel, and would else vanish.
            axis.FrameLineStyle.AntiAlias = true;
            axis.MajorTickStyle.AntiAlias = true;
        }

        return plot;
    }

    /// <param name="steps">How many steps between ticks the axis has room for.</param>
    private static void Style(IAxis drawn, Axis axis, float steps)
    {
        drawn.Label.Text = axis.Label ?? "";
        drawn.Label.Bold = false;
        drawn.Label.FontSize = Lettering.LabelSize;
        drawn.TickLabelStyle.FontSize = Lettering.NoteSize;
        drawn.TickLabelStyle.IsVisible = axis.IsNumbered;
        drawn.MinorTickStyle.Length = 0;
        drawn.MajorTickStyle.Length = axis.IsNumbered ? 4 : 0;
        var ticks = axis.Ticks(steps).Select(tick => ScottPlot.Tick.Major(tick.At, tick.Text));
        drawn.TickGenerator = new NumericManual([.. ticks]);
    }

    private static void Add(Plot plot, Panel panel, Mark mark)
    {
        switch (mark)
        {
            case Curve curve:
                AddScatter(plot, curve.Points, curve.Hue, curve.Width, markerSize: 0);
                break;
            case Dots dots:
                AddErrorBars(plot, dots);
                AddScatter(plot, dots.Points, dots.Hue, lineWidth: 0, dots.Size);
                break;
            case Level level:
                plot.Add.HorizontalLine(level.Y, 1.5f, ColorOf(level.Hue), LinePattern.DenselyDashed);
                break;
            case Upright upright:
                plot.Add.VerticalLine(upright.X, 1.5f, ColorOf(upright.Hue), LinePattern.DenselyDashed);
                break;
            case Strip strip:
                plot.Add.HorizontalSpan(strip.X.Low, strip.X.High, ColorOf(strip.Hue)).LineWidth = 0;
                break;
            case Bar bar:
                AddBar(plot, bar);
                break;
            case Hill hill:
                AddHill(plot, hill, panel.X.Range);
                break;
            case Cloud cloud:
                plot.Add.Plottable(Raster.Of(cloud, panel.X.Range, panel.Y.Range));
                break;
            case CellMap map:
                plot.Add.Plottable(Raster.Of(map, panel.X.Range, panel.Y.Range));
                break;
            case Caption { Ring: { } ring } caption:
                AddScatter(plot, [caption.At], ring, lineWidth: 0, markerSize: 22);
                AddScatter(plot, [caption.At], Hues.White, lineWidth: 0, markerSize: 18);
                break;
        }
    }

    private static void AddScatter(Plot plot, Point[] points, Hue hue, float lineWidth, float markerSize)
    {
        var scatter = plot.Add.Scatter(Array.ConvertAll(points, CoordinatesOf), ColorOf(hue));
        scatter.LineWidth = lineWidth;
        scatter.MarkerSize = markerSize;
    }

    private static void AddErrorBars(Plot plot, Dots dots)
    {
        Point[] points = Array.FindAll(dots.Points, point => point.Error > 0);
        if (points.Length > 0)
        {
            var bars = plot.Add.ErrorBar(
                Array.ConvertAll(points, point => point.X),
                Array.ConvertAll(points, point => point.Y),
                Array.ConvertAll(points, point => point.Error));
            bars.Color = ColorOf(dots.Hue.Faded(dots.IsFine ? 0.25 : 1));
            bars.CapSize = 0;
        }
    }

    private static void AddBar(Plot plot, Bar bar) => plot.Add.Bar(new ScottPlot.Bar
    {
        Position = bar.X,
        Value = bar.Height,
        Size = bar.Width,
        FillColor = ColorOf(bar.Hue),
        LineColor = ColorOf(Hues.Ink),
        LineWidth = bar.Text.Length > 0 ? 1 : 0,
        Label = bar.Text,
    });

    private static void AddHill(Plot plot, Hill hill, Interval across)
    {
        Point[] corners = [new(across.Low, hill.Floor), .. hill.Outline, new(across.High, hill.Floor)];
        var polygon = plot.Add.Polygon(Array.ConvertAll(corners, CoordinatesOf));
        polygon.FillColor = ColorOf(hill.Fill);
        polygon.LineColor = ColorOf(Hues.Ink);
        polygon.LineWidth = 0.8f;
    }

    private static void DrawColorBar(SKCanvas canvas, SKSize page, Axis scale, PixelRect beside)
    {
        const int steps = 128;
        var unit = new Interval(0, 1);
        using Plot plot = NewPlot(new PixelRect(beside.Right + 10, beside.Right + 24, beside.Bottom, beside.Top));
        static double ShadeOf(int column, int step) => (step + 0.5) / steps;
        var ramp = new HeatMap(_ => 0, y => (int)(y * steps), ShadeOf, new Axis("", unit));
        Raster raster = Raster.Of(ramp, unit, unit);

        // An axis that nothing is drawn against gets no ticks.
        raster.Axes.YAxis = plot.Axes.Right;
        plot.Add.Plottable(raster);
        Style(plot.Axes.Bottom, new Axis(null, unit), 0);
        Style(plot.Axes.Left, scale.Bare, 0);
        Style(plot.Axes.Right, scale, beside.Height / TickSpacing);
        plot.Axes.SetLimits(0, 1, scale.Range.Low, scale.Range.High);
        plot.Axes.SetLimitsY(scale.Range.Low, scale.Range.High, plot.Axes.Right);
        Render(plot, canvas, page);
    }

    private static void Render(Plot plot, SKCanvas canvas, SKSize page)
    {
        // ScottPlot draws a new plot twice, the first time before it has measured the ticks.
        using var rehearsal = new SKNoDrawCanvas((int)page.Width, (int)page.Height);
        plot.Render(rehearsal, (int)page.Width, (int)page.Height);
        using var restore = new SKAutoCanvasRestore(canvas);
        plot.Render(canvas, (int)page.Width, (int)page.Height);
    }

    private static Coordinates CoordinatesOf(Point point) => new(point.X, point.Y);

    private static Color ColorOf(Hue hue) => Color.FromSKColor(hue.ToSkia());
}
