using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Brightness by time and frequency.</summary>
internal static class SpectrumPicture
{
    public static Figure Draw(DynamicSpectrum spectrum)
    {
        var figure = new Figure(Axis.Titled(spectrum.Source, "dynamic spectrum"), 320)
        {
            Note = Invariant($"{spectrum.TimeCellCount} × {spectrum.SubbandCount} cells of time and frequency"),
        };
        double[] cells = Interval.Sorted(spectrum.Scale.Cast<double>());
        double mean = cells.Length > 0 && cells.Average() > 0 ? cells.Average() : 1;
        var range = Interval.Of(cells.Select(cell => cell / mean).Append(0));

        var (unit, seconds) = Axis.TimeUnit(spectrum.Time.Max());
        var time = new CellAxis([.. spectrum.Time.Select(value => value / seconds)], $"Time ({unit})", "Time cell");
        var band = new CellAxis(spectrum.Frequency, "Frequency (MHz)", "Sub-band");
        var area = new PixelRect(Figure.Left, Figure.Right - 76, figure.Bottom, Figure.Top);
        Plot plot = figure.Panel(area, time.Label, band.Label).Limits(time.Range, band.Range);
        time.Mark(plot.Axes.Bottom);
        band.Mark(plot.Axes.Left);
        plot.Add.Plottable(Raster.OfCells(time.CellAt, band.CellAt, (t, f) => Hues.Shade(range.Fraction(spectrum.Scale[t, f] / mean))));
        Raster.ColorBar(figure, area, range, "Scale factor / mean");
        if (cells.Length < spectrum.Scale.Length)
        {
            figure.Key("No data", Hues.Shade(double.NaN), KeyShape.Patch);
        }

        return figure;
    }
}
