using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Single rows near the pulse on the left, and the whole observation on the right, each under the mean profile.</summary>
internal static class StackPicture
{
    private const int SingleRows = 60, Groups = 100;

    public static Figure Draw(ReducedObservation reduced, int firstPulse)
    {
        IPulseStack stack = reduced.Plain;
        string row = Axis.Row(reduced.Observation);
        int shown = Math.Min(SingleRows, stack.PulseCount - firstPulse), size = (stack.PulseCount + Groups - 1) / Groups;
        double[][] singles = [.. Enumerable.Range(firstPulse, shown).Select(pulse => StackMean.Of(stack, [pulse]))];
        int[][] members = [.. Enumerable.Range(0, stack.PulseCount).Chunk(size)];
        double[][] groups = [.. members.Select(group => StackMean.Of(stack, group))];
        double[] mean = StackMean.Of(stack, Enumerable.Range(0, stack.PulseCount));

        var figure = new Figure(Axis.Titled(reduced.Observation.Source, "pulse stack and mean profile"), 430)
        {
            Note = Invariant($"Left: {NumberText.Count(shown, "row")}, one by one. Right: all {stack.PulseCount:N0}{(size > 1 ? Invariant($", in means of {size:N0}") : "")}."),
        };
        Interval[] phases = [Axis.OnPulse(reduced.Windows), Interval.OfCells(stack.BinCount)];
        for (int side = 0; side < 2; side++)
        {
            PixelRect cell = figure.Cell(0, 1, side, 2, columnGap: 84);
            Plot top = figure.Panel(new PixelRect(cell.Left, cell.Right, cell.Top + 90, cell.Top), null, side == 0 ? "Mean (arb.)" : "");
            top.Limits(phases[side], Interval.Of(mean).Padded(0.08)).Trace(mean, Hues.Ink);
            Plot image = figure.Panel(new PixelRect(cell.Left, cell.Right, cell.Bottom, cell.Top + 100), Axis.Phase, row);
            DrawRows(image, side == 0 ? singles : groups, phases[side], side == 0 ? (firstPulse, shown, 1) : (0, stack.PulseCount, size));
        }

        figure.Key("Baseline", Hues.Shade(0), KeyShape.Patch);
        figure.Key("Brightest in the panel", Hues.Shade(1), KeyShape.Patch);
        figure.Key("Flagged", Hues.Shade(double.NaN), KeyShape.Patch);
        return figure;
    }

    private static void DrawRows(Plot plot, double[][] rows, Interval phase, (int First, int Count, int GroupSize) pulses)
    {
        var range = Interval.Of([0, Interval.Quantile(Interval.Sorted(rows.SelectMany(row => row)), 0.999)]);
        var numbers = new Interval(pulses.First - 0.5, pulses.First + pulses.Count - 0.5);
        plot.Limits(phase, numbers).Axes.Left.CountTicks(numbers, 8);

        // A few levels look the same as many, and noise then compresses far better.
        const int levels = 32;
        plot.Add.Plottable(Raster.OfCells(
            fraction => (int)(phase.At(fraction) + 0.5),
            fraction => (int)(fraction * pulses.Count) / pulses.GroupSize,
            (bin, row) => Hues.Shade(Math.Round(levels * range.Fraction(rows[row][bin])) / levels)));
    }
}
