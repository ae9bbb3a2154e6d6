namespace PulseStates.Core.Plotting.Figures;

/// <summary>A place in a panel, in the units of its axes, with the error of Y if it has one.</summary>
internal readonly record struct Point(double X, double Y, double Error = 0)
{
    public bool IsFinite => double.IsFinite(X + Y);
}

/// <summary>Something that is drawn in a panel. Widths and sizes are in points.</summary>
internal abstract record Mark;

/// <summary>Points joined by a line.</summary>
internal sealed record Curve(Point[] Points, Hue Hue, float Width) : Mark;

/// <summary>Points with their error bars.</summary>
internal sealed record Dots(Point[] Points, Hue Hue, float Size) : Mark
{
    /// <summary>Whether they are of the size for a crowd, in which no point is read by itself.</summary>
    public bool IsFine => Size < 5;
}

/// <summary>A dashed line across the panel.</summary>
internal sealed record Level(double Y, Hue Hue) : Mark;

/// <summary>A dashed line up the panel.</summary>
internal sealed record Upright(double X, Hue Hue) : Mark;

/// <summary>A shaded stretch of the horizontal axis.</summary>
internal sealed record Strip(Interval X, Hue Hue) : Mark;

/// <summary>A bar from zero, with a text above it.</summary>
internal sealed record Bar(double X, double Height, Hue Hue, double Width = 0.6, string Text = "") : Mark;

/// <summary>A curve that is filled down to a floor.</summary>
internal sealed record Hill(Point[] Outline, double Floor, Hue Fill) : Mark;

/// <summary>More points than could be drawn one by one.</summary>
internal sealed record Cloud(int Count, Func<int, Point> PlaceOf, Func<int, Hue> HueOf) : Mark;

/// <summary>
/// Cells that fill the panel. The look-ups take a value on their axis and give a cell's index.
/// </summary>
internal abstract record CellMap(Func<double, int> ColumnAt, Func<double, int> RowAt) : Mark;

/// <param name="ValueOf">Takes a column and a row; NaN where there are no data.</param>
/// <param name="Scale">The values from darkest to brightest. If it has a label, it is shown as a color
/// bar.</param>
internal sealed record HeatMap(
    Func<double, int> ColumnAt, Func<double, int> RowAt, Func<int, int, double> ValueOf, Axis Scale)
    : CellMap(ColumnAt, RowAt);

/// <param name="FlagOf">Takes a column and a row.</param>
internal sealed record FlagMap(Func<double, int> ColumnAt, Func<double, int> RowAt, Func<int, int, Flag> FlagOf)
    : CellMap(ColumnAt, RowAt);

/// <summary>
/// The share of a cell that is flagged, from 0 to 1, and the color of the commonest reason.
/// </summary>
internal readonly record struct Flag(double Share, Hue Hue);

/// <summary>A text, centred in height on its place.</summary>
internal sealed record Caption(Point At, string Text, Alignment Alignment = Alignment.Centre) : Mark
{
    /// <summary>The color of a ring round it.</summary>
    public Hue? Ring { get; init; }
}

/// <summary>Which part of a text stands at its place.</summary>
internal enum Alignment
{
    Left,
    Centre,
    Right,
}
