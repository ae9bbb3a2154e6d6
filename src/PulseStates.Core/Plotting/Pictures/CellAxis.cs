using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>An axis of cells whose centres may be uneven or in any order. Where they are unknown, it counts the cells.</summary>
internal sealed class CellAxis
{
    private readonly double[] _centres;
    private readonly bool _known;

    public CellAxis(double[] centres, string label, string countLabel)
    {
        _known = centres.Any(centre => centre != 0);
        _centres = _known ? centres : [.. centres.Select((_, cell) => (double)cell)];
        Label = _known ? label : countLabel;
        double low = _centres.Min(), high = _centres.Max(), half = high > low ? (high - low) / (centres.Length - 1) / 2 : 0.5;
        Range = new(low - half, high + half);
    }

    public string Label { get; }

    public Interval Range { get; }

    public double this[int cell] => _centres[cell];

    /// <summary>The cell nearest to a fraction of the axis.</summary>
    public int CellAt(double fraction)
    {
        double value = Range.At(fraction);
        return Enumerable.Range(0, _centres.Length).MinBy(cell => Math.Abs(_centres[cell] - value));
    }

    /// <summary>Keeps the ticks from suggesting values between counted cells, or a width that one cell does not tell.</summary>
    public void Mark(IAxis axis)
    {
        if (!_known)
        {
            axis.CountTicks(Range, 8);
        }
        else if (_centres.Length == 1)
        {
            axis.Ticks([(_centres[0], NumberText.Rounded(_centres[0]))]);
        }
    }
}
