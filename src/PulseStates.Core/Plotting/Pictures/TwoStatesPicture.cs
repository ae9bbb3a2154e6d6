using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The errors of the paper's appendix, as bars.</summary>
internal static class TwoStatesPicture
{
    public static Figure Draw(TwoStatePrecision states)
    {
        (string Name, double Error, Color Color)[] bars =
        [
            ("Low state\nalone", states.LowError, Hues.Of(0)),
            ("High state\nalone", states.HighError, Hues.Of(1)),
            ("All pulses,\napproximate", states.ApproximateError, Hues.Rule),
            ("All pulses,\nexact", states.CombinedError, Hues.Gray),
            ("States timed\napart", states.WeightedError, Hues.Green),
        ];
        var figure = new Figure("Formal errors of two states", 280)
        {
            Note = Invariant($"{states.LowCount:N0} low and {states.HighCount:N0} high pulses; effective widths ") +
                $"{NumberText.Rounded(states.LowEffectiveWidth)} and {NumberText.Rounded(states.HighEffectiveWidth)} bins",
        };
        var errors = new Interval(0, 1.12 * Interval.Of(bars.Select(bar => bar.Error).Append(0)).High);
        Plot plot = figure.Panel("", "Formal error (µs)").Limits(Interval.OfCells(bars.Length), errors);
        plot.Axes.Bottom.Ticks(bars.Select((bar, place) => ((double)place, bar.Name)));
        foreach (var (place, bar) in bars.Index().Where(item => double.IsFinite(item.Item.Error)))
        {
            plot.Add.Bar(new Bar { Position = place, Value = bar.Error, FillColor = bar.Color, LineColor = Hues.Ink, Size = 0.6, Label = NumberText.Rounded(bar.Error) });
        }

        return figure;
    }
}
