using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>One figure of each arrival time against its date.</summary>
internal static class TrendPicture
{
    public static Figure Draw(
        Quantity quantity, IReadOnlyList<PulseToa> toas, Func<PulseToa, bool>? isDoubtful = null, float height = 260)
    {
        var dates = new DateAxis(toas);
        int missing = toas.Count(toa => !quantity.IsIn(toa));
        string? lacking = missing > 0 ? $"{NumberText.Whole(missing)} of the arrival times give none." : null;
        var figure = new Figure(Wording.Title(toas[0].Source, quantity.Name), height)
        {
            Note = Wording.Join(" ", lacking, dates.Note),
        };

        double median = MedianOf(quantity, toas);
        double typicalError = Interval.Median(toas.Select(toa => quantity.ErrorOf?.Invoke(toa) ?? double.NaN));
        string medianKey = $"Median {NumberText.Offset(median, typicalError)}";
        figure.Key(quantity.Ordinary is null ? medianKey : "Ordinary", Hues.Gray, KeyShape.Dashes);
        AddPanel(figure, 0, quantity, toas, dates, isDoubtful);
        return figure;
    }

    public static void AddPanel(
        Figure figure,
        int row,
        Quantity quantity,
        IReadOnlyList<PulseToa> toas,
        DateAxis dates,
        Func<PulseToa, bool>? isDoubtful)
    {
        Point[] points = [.. toas.Select(toa => quantity.PointOf(toa, dates.PlaceOf(toa)))];
        Panel panel = figure.StackedPanel(dates.Axis, new Axis(quantity.Label, RangeOf(quantity, points)), row);
        panel.Level(quantity.Ordinary ?? MedianOf(quantity, toas), Hues.Gray);
        Series.Add(figure, panel, points, Hues.Blue, index => isDoubtful?.Invoke(toas[index]) == true);
    }

    public static double MedianOf(Quantity quantity, IEnumerable<PulseToa> toas) =>
        Interval.Median(toas.Select(quantity.Of));

    private static Interval RangeOf(Quantity quantity, Point[] points)
    {
        Interval range = Series.RangeOf(points);
        if (quantity.ErrorOf is not null)
        {
            return range.Padded(0.07);
        }

        // A size is drawn from zero, and with room for three times its usual value if any day has that.
        double highest = Interval.Of(points.Select(point => point.Y)).High;
        double usual = Interval.Median(points.Select(point => point.Y));
        double top = Math.Max(range.High, Math.Min(highest, 3 * usual));
        return new Interval(0, Math.Max(top, quantity.Ordinary ?? 0)).Padded(0.07);
    }
}
