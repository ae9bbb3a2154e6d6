using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Brightness by time and frequency.</summary>
internal static class SpectrumPicture
{
    public static Figure Draw(DynamicSpectrum spectrum)
    {
        var figure = new Figure(Wording.Title(spectrum.Source, "dynamic spectrum"), 320)
        {
            Note = Invariant($"{spectrum.TimeCellCount} × {spectrum.SubbandCount} cells of time and frequency"),
        };
        double[] cells = Interval.Sorted(spectrum.Scale.Cast<double>());
        double mean = cells.Length > 0 && cells.Average() > 0 ? cells.Average() : 1;
        var scale = new Axis("Scale factor / mean", Interval.Of(cells.Select(cell => cell / mean).Append(0)));

        var (unit, seconds) = Wording.TimeUnit(spectrum.Time.Max());
        double[] times = Array.ConvertAll(spectrum.Time, value => value / seconds);
        var time = new CellAxis(times, $"Time ({unit})", "Time cell");
        var band = new CellAxis(spectrum.Frequency, Wording.Frequency, "Sub-band");
        double ValueOf(int timeCell, int subband) => spectrum.Scale[timeCell, subband] / mean;
        figure.Panel(time.Axis, band.Axis).Add(new HeatMap(time.CellAt, band.CellAt, ValueOf, scale));
        if (cells.Length < spectrum.Scale.Length)
        {
            figure.ShadeKey("No data", double.NaN);
        }

        return figure;
    }
}
