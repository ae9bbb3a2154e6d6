using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Search;

/// <summary>The start of a turn in seconds from a clock's origin, and the period there.</summary>
internal readonly record struct Turn(double Time, double Period)
{
    /// <summary>When a later turn would start if the period stayed as it is.</summary>
    public double TimeAfter(int turns) => Time + turns * Period;
}

/// <summary>
/// Numbers the whole turns within a span of time, and tells when each starts. A predictor gives only the fraction of a
/// turn, so turns are counted from knots: turns whose numbers are known, a few seconds apart.
/// </summary>
internal sealed class TurnClock
{
    /// <summary>Seconds over which a period can count turns, even in the tightest binary.</summary>
    private const double KnotSpacing = 2;

    /// <summary>Seconds by which rounding may put a turn outside the span.</summary>
    private const double Slack = 1e-9;

    /// <summary>A predictor jumps if a turn starts this part of a turn from where it is expected.</summary>
    private const double LargestSlip = 0.25;

    /// <summary>Or if the period changes by this part.</summary>
    private const double LargestPeriodChange = 0.02;

    private readonly PhasePredictor _predictor;
    private readonly Epoch _origin;
    private readonly int _turnsPerKnot;
    private readonly List<Turn> _knots = [];

    /// <param name="origin">The predictor's time from which seconds are counted.</param>
    /// <param name="phase">Where a turn starts.</param>
    public TurnClock(PhasePredictor predictor, Epoch origin, double phase, double from, double to)
    {
        _predictor = predictor;
        _origin = origin;
        Phase = phase;
        if (!(to > from))
        {
            return;
        }

        Spin spin = predictor.At(origin + from);
        if (to - from + Slack < spin.Period)
        {
            return;
        }

        Limits.Count(predictor.Path, "turns", Math.Ceiling((to - from) / spin.Period), Limits.Rows);
        _turnsPerKnot = (int)Math.Ceiling(KnotSpacing / spin.Period);
        _knots.Add(FirstTurn(from, spin));
        AddKnots(to, spin.Period);
        Count = CountTurns(to);
    }

    /// <summary>The predictor's phase at the start of every turn.</summary>
    public double Phase { get; }

    public int Count { get; }

    /// <param name="turn">From 0 to <see cref="Count"/>.</param>
    public Turn Start(int turn)
    {
        int index = Math.Min(turn / _turnsPerKnot, _knots.Count - 1);
        Turn knot = _knots[index];
        double expected = knot.TimeAfter(turn - index * _turnsPerKnot);
        Turn found = Nearest(expected);
        CheckSmooth(Math.Abs(found.Time - expected) < LargestSlip * knot.Period, expected);
        return found;
    }

    private Turn FirstTurn(double from, Spin spin)
    {
        double wait = PhasePredictor.Wrap(Phase - spin.Phase) * spin.Period;
        bool hasPassed = wait < -Slack;
        return Nearest(from + wait + (hasPassed ? spin.Period : 0));
    }

    private void AddKnots(double to, double period)
    {
        while (_knots[^1].TimeAfter(_turnsPerKnot) <= to)
        {
            double expected = _knots[^1].TimeAfter(_turnsPerKnot);
            Turn knot = Nearest(expected);
            CheckSmooth(Math.Abs(knot.Period / period - 1) < LargestPeriodChange, expected);
            CheckSmooth(Math.Abs(knot.Time - expected) < LargestSlip * period, expected);
            _knots.Add(knot);
        }
    }

    private int CountTurns(double to)
    {
        Turn last = _knots[^1];
        int afterLastKnot = (int)Math.Max(0, (to + Slack - last.Time) / last.Period);
        int count = (_knots.Count - 1) * _turnsPerKnot + afterLastKnot;
        bool overruns = count > 0 && Start(count).Time > to + 2 * Slack;
        return overruns ? count - 1 : count;
    }

    /// <summary>The start of a turn nearest to a time, by two steps of Newton's method.</summary>
    private Turn Nearest(double time)
    {
        Spin spin = default;
        for (int step = 0; step < 2; step++)
        {
            spin = _predictor.At(_origin + time);
            time -= PhasePredictor.Wrap(spin.Phase - Phase) * spin.Period;
        }

        return new Turn(time, spin.Period);
    }

    private void CheckSmooth(bool isSmooth, double time)
    {
        if (!isSmooth)
        {
            decimal mjd = (_origin + time).Mjd;
            string cause = Invariant($"has a predictor whose phase or period jumps near MJD {mjd:0.00000}.");
            throw new PulseStatesException("InvalidPredictor", cause, _predictor.Path);
        }
    }
}
