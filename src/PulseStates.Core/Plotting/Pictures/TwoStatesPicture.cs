using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The errors of the paper's appendix, as bars.</summary>
internal static class TwoStatesPicture
{
    public static Figure Draw(TwoStatePrecision states)
    {
        (string Name, double Error, Hue Hue)[] bars =
        [
            ("Low state\nalone", states.LowError, Hues.Of(0)),
            ("High state\nalone", states.HighError, Hues.Of(1)),
            ("All pulses,\napproximate", states.ApproximateError, Hues.Rule),
            ("All pulses,\nexact", states.CombinedError, Hues.Gray),
            ("States timed\napart", states.WeightedError, Hues.Green),
        ];
        var figure = new Figure("Formal errors of two states", 280) { Note = Note(states) };
        Tick[] names = [.. bars.Select((bar, place) => new Tick(place, bar.Name))];
        double highest = Interval.Of(bars.Select(bar => bar.Error).Append(0)).High;
        Panel panel = figure.Panel(
            new Axis("", Interval.OfCells(bars.Length)) { FixedTicks = names },
            new Axis("Formal error (µs)", new Interval(0, 1.12 * highest)));
        foreach (var (place, bar) in bars.Index())
        {
            panel.Bar(new Bar(place, bar.Error, bar.Hue, Text: NumberText.Rounded(bar.Error)));
        }

        return figure;
    }

    private static string Note(TwoStatePrecision states)
    {
        string counts = Invariant($"{states.LowCount:N0} low and {states.HighCount:N0} high pulses");
        string low = NumberText.Rounded(states.LowEffectiveWidth);
        string high = NumberText.Rounded(states.HighEffectiveWidth);
        return $"{counts}; effective widths {low} and {high} bins";
    }
}
