namespace PulseStates.Core.Plotting.Figures;

/// <summary>
/// A pair of axes in one cell of a figure's grid, and the marks on them from back to front.
/// </summary>
internal sealed class Panel(Axis x, Axis y, int row, int column)
{
    private readonly List<Mark> _marks = [];

    public Axis X { get; set; } = x;

    public Axis Y => y;

    public int Row => row;

    public int Column => column;

    /// <summary>Lines of text above it.</summary>
    public string[] Heading { get; set; } = [];

    public bool HasGrid { get; set; } = true;

    public bool HasFrame { get; set; } = true;

    public IReadOnlyList<Mark> Marks => _marks;

    /// <summary>The scale of its image, if that is to be shown.</summary>
    public Axis? ColorBar => _marks.OfType<HeatMap>().FirstOrDefault(map => map.Scale.IsLabelled)?.Scale;

    public void Add(Mark mark) => _marks.Add(mark);

    public void AddBehind(Mark mark) => _marks.Insert(0, mark);

    public void Line(IEnumerable<Point> points, Hue hue, float width = 1.5f)
    {
        Point[] finite = [.. points.Where(point => point.IsFinite)];
        if (finite.Length > 0)
        {
            Add(new Curve(finite, hue, width));
        }
    }

    /// <summary>Values against their bin.</summary>
    public void Trace(IEnumerable<double> values, Hue hue, float width = 1.5f) =>
        Line(values.Select((value, bin) => new Point(bin, value)), hue, width);

    public void Points(IEnumerable<Point> points, Hue hue, float size = 8)
    {
        Point[] finite = [.. points.Where(point => point.IsFinite).Select(WithFiniteError)];
        if (finite.Length > 0)
        {
            Add(new Dots(finite, hue, size));
        }
    }

    public void Level(double height, Hue hue)
    {
        if (double.IsFinite(height))
        {
            Add(new Level(height, hue));
        }
    }

    public void Bar(Bar bar)
    {
        if (double.IsFinite(bar.Height))
        {
            Add(bar);
        }
    }

    /// <summary>Shades a window, in two parts if it wraps.</summary>
    public void Shade(PhaseWindow window, Hue hue)
    {
        void ShadeBins(int first, int last) => Add(new Strip(new Interval(first - 0.5, last + 0.5), hue));
        if (window.End >= window.Start)
        {
            ShadeBins(window.Start, window.End);
        }
        else
        {
            ShadeBins(window.Start, window.BinCount - 1);
            ShadeBins(0, window.End);
        }
    }

    private static Point WithFiniteError(Point point) =>
        double.IsFinite(point.Error) ? point : point with { Error = 0 };
}
