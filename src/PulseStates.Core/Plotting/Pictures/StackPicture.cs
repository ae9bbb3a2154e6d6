using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>
/// Single rows near the pulse on the left, and the whole observation on the right, under the mean.
/// </summary>
internal static class StackPicture
{
    private const int MostSingles = 60;
    private const int MostGroups = 100;

    /// <param name="imageRows">How many rows of an image the output can tell apart, if it has a
    /// limit.</param>
    public static Figure Draw(ReducedObservation reduced, int firstPulse = 0, int? imageRows = null)
    {
        IPulseStack stack = reduced.Plain;
        int singleCount = Math.Min(Math.Min(MostSingles, imageRows ?? MostSingles), stack.PulseCount - firstPulse);
        int groupCount = Math.Min(MostGroups, imageRows ?? MostGroups);
        var singles = new Rows(firstPulse, singleCount, GroupSize: 1);
        var groups = new Rows(0, stack.PulseCount, GroupSize: (stack.PulseCount + groupCount - 1) / groupCount);

        var figure = new Figure(Wording.Title(reduced.Observation.Source, "pulse stack and mean profile"), 90, 330)
        {
            ColumnShares = [1, 1],
            Note = Note(singles, groups),
        };
        double[] mean = StackMean.Of(stack);
        AddColumn(figure, 0, reduced, mean, singles, Wording.OnPulse(reduced.Windows));
        AddColumn(figure, 1, reduced, mean, groups, Interval.OfCells(stack.BinCount));
        figure.ShadeKey("Baseline", 0);
        figure.ShadeKey("Brightest in the panel", 1);
        figure.ShadeKey("Flagged", double.NaN);
        return figure;
    }

    private static string Note(Rows singles, Rows groups)
    {
        string means = groups.GroupSize > 1 ? $", in means of {NumberText.Whole(groups.GroupSize)}" : "";
        string left = NumberText.Count(singles.Count, "row");
        return $"Left: {left}, one by one. Right: all {NumberText.Whole(groups.Count)}{means}.";
    }

    private static void AddColumn(
        Figure figure, int column, ReducedObservation reduced, double[] mean, Rows rows, Interval bins)
    {
        Axis phase = Wording.PhaseAxis(bins);
        var intensity = new Axis(column == 0 ? "Mean (arb.)" : "", Interval.Of(mean).Padded(0.08));
        figure.StackedPanel(phase, intensity, 0, column).Trace(mean, Hues.Ink);

        var members = Enumerable.Range(rows.First, rows.Count).Chunk(rows.GroupSize);
        double[][] image = [.. members.Select(group => StackMean.Of(reduced.Plain, group))];
        double brightest = Interval.Quantile(Interval.Sorted(image.SelectMany(row => row)), 0.999);
        var pulses = new Interval(rows.First - 0.5, rows.First + rows.Count - 0.5);
        var numbers = new Axis(Wording.Row(reduced.Observation), pulses) { Counts = true };
        figure.StackedPanel(phase, numbers, 1, column).Add(new HeatMap(
            bin => (int)(bin + 0.5),
            pulse => (int)(pulse - pulses.Low) / rows.GroupSize,
            (bin, row) => image[row][bin],
            new Axis(null, Interval.Of([0, brightest]))));
    }

    /// <summary>A run of pulses, shown in means of so many.</summary>
    private readonly record struct Rows(int First, int Count, int GroupSize);
}
