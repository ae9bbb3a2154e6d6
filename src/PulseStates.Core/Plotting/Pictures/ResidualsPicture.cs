using MathNet.Numerics.Statistics;
using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// Offsets about their median by date, with a panel for each way of timing, all on one scale.
/// </summary>
internal static class ResidualsPicture
{
    /// <param name="withMeasures">Whether dispersion measures, if there are any, get a panel below.</param>
    public static Figure Draw(
        IReadOnlyList<PulseToa> toas, Func<PulseToa, bool>? isDoubtful = null, bool withMeasures = true)
    {
        var dates = new DateAxis(toas);
        Method[] methods = MethodsOf(toas, dates);
        bool isWideband = toas.Any(Quantity.DispersionMeasure.IsIn);
        withMeasures &= isWideband;
        int rows = methods.Length + (withMeasures ? 1 : 0);
        float[] heights = [.. Enumerable.Repeat(rows == 1 ? 260f : 170f, rows)];
        var figure = new Figure(Wording.Title(toas[0].Source, "residuals"), heights)
        {
            Note = Wording.Join(
                " ",
                "Offsets from the template, less their median. No timing model is fitted.",
                isWideband ? "A change of DM moves them too." : null,
                dates.Note),
        };

        Array.ForEach(methods, method => figure.Key(method.Summary(), method.Hue, KeyShape.Dot));
        Interval range = Series.SymmetricRangeOf([.. methods.SelectMany(method => method.Points)]).Padded();
        foreach (var (row, method) in methods.Index())
        {
            string label = methods.Length == 1 ? "Residual (µs)" : $"{method.Name} (µs)";
            Panel panel = figure.StackedPanel(dates.Axis, new Axis(label, range), row);
            panel.Level(0, Hues.Gray);
            Series.Add(figure, panel, method.Points, method.Hue, i => isDoubtful?.Invoke(method.Toas[i]) == true);
        }

        if (withMeasures)
        {
            TrendPicture.AddPanel(figure, rows - 1, Quantity.DispersionMeasure, toas, dates, isDoubtful);
        }

        return figure;
    }

    /// <summary>
    /// [toa] in µs: offsets less their median. An offset is known modulo the period, so each is taken within
    /// half a turn of their mean phase.
    /// </summary>
    public static double[] Residuals(IReadOnlyList<PulseToa> toas, Func<PulseToa, double> offsetOf)
    {
        static double TurnOf(PulseToa toa) => toa.Period > 0 ? 1e6 * toa.Period : double.PositiveInfinity;
        double[] angles = Interval.Sorted(toas.Select(toa => Math.Tau * offsetOf(toa) / TurnOf(toa)));
        double meanPhase = Math.Atan2(angles.Sum(Math.Sin), angles.Sum(Math.Cos)) / Math.Tau;
        double centre = toas[0].Period > 0 ? meanPhase * TurnOf(toas[0]) : 0;

        double[] offsets = [.. toas.Select(toa => Math.IEEERemainder(offsetOf(toa) - centre, TurnOf(toa)))];
        double median = Interval.Median(offsets);
        return Array.ConvertAll(offsets, offset => offset - median);
    }

    private static Method[] MethodsOf(IReadOnlyList<PulseToa> toas, DateAxis dates)
    {
        List<Method> methods = [];
        void Add(
            string name, Hue hue, PulseToa[] timed, Func<PulseToa, double> offset, Func<PulseToa, double> error)
        {
            if (timed.Length > 0)
            {
                double[] residuals = Residuals(timed, offset);
                Point PointOf(PulseToa toa, int index) => new(dates.PlaceOf(toa), residuals[index], error(toa));
                methods.Add(new Method(name, hue, timed, [.. timed.Select(PointOf)]));
            }
        }

        void AddWeighted(string name, Hue hue, StateWeighting weighting)
        {
            PulseToa[] weighted = [.. toas.OfType<ClusterToa>().Where(toa => toa.Weighting == weighting)];
            Add(name, hue, weighted, toa => toa.Offset, toa => toa.Error);
        }

        // A sweep over k, or a second weighting, repeats the conventional arrival time.
        PulseToa[] distinct = [.. toas.DistinctBy(toa => (TimedData.Of(toa), TimedData.ConventionalOffset(toa)))];
        Add("Conventional", Hues.Ink, distinct, TimedData.ConventionalOffset, TimedData.ConventionalError);
        AddWeighted("State-weighted", Hues.Blue, StateWeighting.Calibrated);
        AddWeighted("Paper's weights", Hues.Red, StateWeighting.Paper);
        return [.. methods];
    }

    /// <summary>One way of timing, with a point for each of its arrival times.</summary>
    private sealed record Method(string Name, Hue Hue, PulseToa[] Toas, Point[] Points)
    {
        public string Summary()
        {
            double scatter = ArrayStatistics.StandardDeviation(Interval.Sorted(Points.Select(point => point.Y)));
            return Points.Length > 1 ? $"{Name}: scatter {NumberText.Microseconds(scatter)}" : Name;
        }
    }
}
