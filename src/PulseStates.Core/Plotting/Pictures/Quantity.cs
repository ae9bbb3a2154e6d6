using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>A figure of an arrival time that can be drawn against date.</summary>
/// <param name="Name">As it stands in a title.</param>
/// <param name="ValueOf">Null where the arrival time has none.</param>
internal sealed record Quantity(string Name, string Label, Func<PulseToa, double?> ValueOf)
{
    public static Quantity Error { get; } = new("errors", "Error (µs)", toa => toa.Error);

    public static Quantity SignalToNoise { get; } = new("signal to noise", "S/N", toa => toa.SignalToNoise);

    public static Quantity Flagged { get; } = new("flagged data", "Flagged (%)", toa => 100 * toa.FlaggedFraction);

    public static Quantity DispersionMeasure { get; } =
        new("dispersion measure", "DM (pc/cm³)", toa => toa.DispersionMeasure)
        {
            ErrorOf = toa => toa.DispersionMeasureError,
        };

    public static Quantity ShapeDeviation { get; } =
        new("changes of shape", "Shape deviation", toa => (toa as ClusterToa)?.ShapeDeviation) { Ordinary = 1 };

    /// <summary>Null for a quantity that is a size, and so is drawn from zero.</summary>
    public Func<PulseToa, double?>? ErrorOf { get; private init; }

    /// <summary>Its value on an ordinary day, if that is known beforehand.</summary>
    public double? Ordinary { get; private init; }

    /// <summary>NaN where the arrival time has none.</summary>
    public double Of(PulseToa toa) => ValueOf(toa) ?? double.NaN;

    public bool IsIn(PulseToa toa) => double.IsFinite(Of(toa));

    public Point PointOf(PulseToa toa, double place) => new(place, Of(toa), ErrorOf?.Invoke(toa) ?? 0);
}
