using PulseStates.Core.Numerics;

namespace PulseStates.Core.Templates;

/// <summary>
/// How far the usual day's shape is from the draft, by jitter and all else but noise. It shows which days are bad.
/// </summary>
/// <param name="Variance">The median day's.</param>
/// <param name="VarianceTimesLength">Jitter averages down, so a short day is allowed more.</param>
internal sealed record ShapeScatter(double Variance, double VarianceTimesLength)
{
    /// <summary>Misfits beyond which a day counts for less, and for nothing.</summary>
    private const double Doubted = 3, Refused = 12;

    /// <summary>Of the median day's noise: a change of shape that is less than this could go unseen.</summary>
    private const double Unseen = 0.2;

    public static ShapeScatter Of(IReadOnlyList<AlignedDay> days)
    {
        double Excess(AlignedDay day) => Math.Max(0, day.Deviation - day.Noise);
        double unseen = Unseen * Robust.Median(days.Select(day => day.Noise));
        double timesLength = Robust.Median(days.Select(day => Excess(day) * day.Day.Length));
        return new ShapeScatter(Robust.Median(days.Select(Excess)) + unseen, timesLength);
    }

    /// <summary>The part of its weight that a day of some misfit keeps.</summary>
    public static double Trust(double misfit) => misfit > Refused ? 0 : Math.Min(1, Math.Pow(Doubted / misfit, 2));

    public double VarianceFor(TemplateDay day) => Math.Max(Variance, VarianceTimesLength / day.Length);

    /// <summary>About 1 for a good day.</summary>
    public double Misfit(AlignedDay day) => day.Deviation / (day.Noise + VarianceFor(day.Day));
}
