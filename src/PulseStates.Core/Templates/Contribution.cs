namespace PulseStates.Core.Templates;

/// <summary>All that is kept of an observation once it is in the stack.</summary>
internal sealed record Contribution(PulseObservation Observation)
{
    /// <summary>0 if it was left out.</summary>
    public double Weight { get; init; }

    public double SignalToNoise { get; init; }

    public double Misfit { get; init; } = double.NaN;

    /// <summary>Bins by which it is later than the stack, as it was folded.</summary>
    public double Shift { get; init; }

    /// <summary>The DM in pc/cm³ at which it lines up with the stack; null if none was fitted.</summary>
    public double? DispersionMeasure { get; init; }

    public int PulseCount { get; init; }

    public double Duration { get; init; }

    public static Contribution Of(AlignedDay day, double weight, double misfit) => new(day.Day.Observation)
    {
        Weight = weight,
        SignalToNoise = day.Fit.SignalToNoise,
        Misfit = misfit,
        Shift = day.Fit.Delay.Shift,
        DispersionMeasure = day.Fit.FitsDispersion ? day.Day.DispersionMeasure + day.Fit.Delay.Dispersion : null,
        PulseCount = day.Day.PulseCount,
        Duration = day.Day.Duration,
    };
}
