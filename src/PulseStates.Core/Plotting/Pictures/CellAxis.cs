using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>An axis of cells whose centres may be uneven or in any order. Unknown ones are counted.</summary>
internal sealed class CellAxis
{
    private readonly double[] _centres;

    /// <param name="centres">Zeros if they are unknown.</param>
    public CellAxis(double[] centres, string label, string countLabel)
    {
        bool isKnown = centres.Any(centre => centre != 0);
        _centres = isKnown ? centres : [.. centres.Select((_, cell) => (double)cell)];
        double span = _centres.Max() - _centres.Min();
        double half = span > 0 ? span / (centres.Length - 1) / 2 : 0.5;
        var range = new Interval(_centres.Min() - half, _centres.Max() + half);
        Axis = new Axis(isKnown ? label : countLabel, range) { Counts = !isKnown };

        // Ticks must not suggest a width that one cell does not tell.
        if (isKnown && centres.Length == 1)
        {
            Axis = Axis with { FixedTicks = [new Tick(centres[0], NumberText.Rounded(centres[0]))] };
        }
    }

    public Axis Axis { get; }

    public double this[int cell] => _centres[cell];

    /// <summary>The cell nearest to a value on the axis.</summary>
    public int CellAt(double value) =>
        Enumerable.Range(0, _centres.Length).MinBy(cell => Math.Abs(_centres[cell] - value));
}
