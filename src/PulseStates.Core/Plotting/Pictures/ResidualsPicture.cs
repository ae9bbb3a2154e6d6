using MathNet.Numerics.Statistics;
using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Offsets about their median over time: conventional in one panel and state-weighted in the next, on one scale.</summary>
internal static class ResidualsPicture
{
    private sealed record Series(string Name, Color Color, (PulseToa Toa, double Offset, double Error)[] Points)
    {
        /// <summary>[point] in µs. An offset is known modulo the period, so each is taken within half a turn of the first.</summary>
        public double[] Residuals { get; } = LessMedian([.. Points.Select(point => Math.IEEERemainder(point.Offset - Points[0].Offset, 1e6 * point.Toa.Period))]);

        private static double[] LessMedian(double[] values)
        {
            double median = Interval.Quantile(Interval.Sorted(values), 0.5);
            return Array.ConvertAll(values, value => value - median);
        }
    }

    /// <summary>What tells the results of one stretch of data from those of another.</summary>
    public static (string, string, Epoch?, double, int) DataOf(PulseToa toa) =>
        (toa.Source, toa.Name, toa.Header.Start, toa.Header.Frequencies.Sum(), toa.Header.PulseCount);

    public static Figure Draw(IReadOnlyList<PulseToa> toas)
    {
        Series Weighted(string name, Color color, StateWeighting weighting) =>
            new(name, color, [.. toas.OfType<ClusterToa>().Where(toa => toa.Weighting == weighting).Select(toa => ((PulseToa)toa, toa.Offset, toa.Error))]);

        // A sweep over k, or a second weighting, repeats the conventional arrival time.
        var conventional = toas
            .Select(toa => toa is ClusterToa { Weighting: not null } both ? (Toa: toa, Offset: both.ConventionalOffset, Error: both.ConventionalError) : (Toa: toa, toa.Offset, toa.Error))
            .DistinctBy(point => (DataOf(point.Toa), point.Offset));
        Series[] all = [new("Conventional", Hues.Ink, [.. conventional]), Weighted("State-weighted", Hues.Blue, StateWeighting.Calibrated), Weighted("Paper's weights", Hues.Red, StateWeighting.Paper)];
        Series[] shown = [.. all.Where(series => series.Points.Length > 0)];

        var figure = new Figure(Axis.Titled(toas[0].Source, "residuals"), 150 + 110 * shown.Length) { Note = "Offsets from the template, less their median. No timing model is fitted." };
        var (label, time) = TimeAxis(toas);
        Interval times = Interval.Of(shown.SelectMany(series => series.Points.Select(time))).Padded();
        double reach = Interval.Of(shown.SelectMany(series => series.Points.Select((point, index) => Math.Abs(series.Residuals[index]) + point.Error))).High;
        foreach (var (row, series) in shown.Index())
        {
            Plot plot = figure.Panel(figure.Cell(row, shown.Length), row == shown.Length - 1 ? label : null, "Residual (µs)").Limits(times, new Interval(-reach, reach).Padded());
            plot.Level(0, Hues.Gray);
            plot.Points(series.Points.Select((point, index) => (time(point, index), series.Residuals[index], point.Error)), series.Color, series.Points.Length > 150 ? 3 : 6);
            figure.Key(series.Points.Length > 1 ? $"{series.Name}: scatter {NumberText.Rounded(ArrayStatistics.StandardDeviation(series.Residuals))} µs" : series.Name, series.Color, KeyShape.Patch);
        }

        return figure;
    }

    /// <summary>Time where the arrival times have one that tells them apart, else frequency, else their order.</summary>
    private static (string Label, Func<(PulseToa Toa, double, double), int, double> Place) TimeAxis(IReadOnlyList<PulseToa> toas)
    {
        if (toas.All(toa => toa.Mjd is not null) && toas.Select(toa => toa.Header.Start).Distinct().Count() > 1)
        {
            decimal first = toas.Min(toa => toa.Mjd!.Value);
            var (unit, seconds) = Axis.TimeUnit((double)(toas.Max(toa => toa.Mjd!.Value) - first) * Epoch.SecondsPerDay);
            return (Invariant($"Time since MJD {first:0.0000} ({unit})"), (point, _) => (double)(point.Toa.Mjd!.Value - first) * Epoch.SecondsPerDay / seconds);
        }

        return toas.Select(toa => toa.Header.Frequencies.Sum()).Distinct().Count() > 1 && toas.All(toa => toa.Mjd is not null)
            ? ("Frequency (MHz)", (point, _) => point.Toa.Frequency)
            : ("Arrival time number", (_, index) => index);
    }
}
