using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats.Joining;

/// <summary>The rotations between two rows' epochs, counted with their periods alone.</summary>
/// <param name="Turns">The time between them over their mean period.</param>
/// <param name="Doubt">In turns: on the way, the period is known only to lie between theirs.</param>
internal readonly record struct TurnCount(double Turns, double Doubt)
{
    public static TurnCount Between(RowTiming earlier, RowTiming later)
    {
        double turns = 2 * (later.Epoch - earlier.Epoch) / (earlier.Period + later.Period);
        return new TurnCount(turns, Math.Abs(turns * (later.Period / earlier.Period - 1)) / 2);
    }

    /// <summary>
    /// The part of a turn by which the earlier row's phase, carried on to the later row, is ahead of that row's own.
    /// It is 0 if the periods cannot tell it from none.
    /// </summary>
    /// <param name="rounding">Turns by which the rows' times and periods may themselves be off.</param>
    public static double PhaseStep(RowTiming earlier, RowTiming later, double rounding = 1e-6)
    {
        TurnCount count = Between(earlier, later);
        double step = Circular.Nearest(count.Turns + earlier.Phase - later.Phase, 1);
        return Math.Abs(step) > rounding + count.Doubt ? step : 0;
    }

    /// <summary>
    /// The step between the epochs of rows as other programs store them, with rounded times and periods.
    /// </summary>
    public static double StoredStep(RowTiming earlier, RowTiming later)
    {
        if (earlier.Period == 0 || later.Period == 0)
        {
            return 0;
        }

        // The doubt counts twice: in a binary the period may swing past both rows' and come back.
        TurnCount count = Between(earlier, later);
        double rounding = 1e-4 + 1e-8 * Math.Abs(count.Turns) + count.Doubt;
        return PhaseStep(earlier with { Phase = 0 }, later with { Phase = 0 }, rounding);
    }
}
