using PulseStates.Core.Formats.Input;
using PulseStates.Core.Formats.Predictors;

namespace PulseStates.Core.Formats.Search;

/// <summary>Numbers the whole turns within a span of time, and tells when each starts. A predictor alone gives only the fraction of a turn.</summary>
internal sealed class TurnClock
{
    /// <summary>Seconds over which a period can count turns, even in the tightest binary.</summary>
    private const double KnotSpacing = 2;

    /// <summary>Seconds by which rounding may put a turn outside the span.</summary>
    private const double Slack = 1e-9;

    private readonly PhasePredictor _predictor;
    private readonly Epoch _origin;
    private readonly double _phase;
    private readonly int _turnsPerKnot;
    private readonly List<(double Time, double Period)> _knots = [];

    /// <param name="origin">The predictor's time from which seconds are counted.</param>
    /// <param name="phase">Where a turn starts.</param>
    public TurnClock(PhasePredictor predictor, Epoch origin, double phase, double from, double to)
    {
        (_predictor, _origin, _phase) = (predictor, origin, phase);
        if (!(to > from) || predictor.At(origin + from) is var spin && to - from + Slack < spin.Period)
        {
            return;
        }

        Limits.Count(predictor.Path, "turns", Math.Ceiling((to - from) / spin.Period), Limits.Rows);
        double wait = PhasePredictor.Wrap(phase - spin.Phase) * spin.Period;
        _turnsPerKnot = (int)Math.Ceiling(KnotSpacing / spin.Period);
        _knots.Add(Settle(from + wait + (wait < -Slack ? spin.Period : 0)));
        while (_knots[^1].Time + _turnsPerKnot * _knots[^1].Period is var next && next <= to)
        {
            _knots.Add(Settle(next));
            Check(Math.Abs(_knots[^1].Period / spin.Period - 1) < 0.02 && Math.Abs(_knots[^1].Time - next) < 0.25 * spin.Period, next);
        }

        Count = (_knots.Count - 1) * _turnsPerKnot + (int)Math.Max(0, (to + Slack - _knots[^1].Time) / _knots[^1].Period);
        Count -= Count > 0 && Start(Count).Time > to + 2 * Slack ? 1 : 0;
    }

    public int Count { get; }

    /// <summary>Seconds from the origin to the start of a turn, from 0 to <see cref="Count"/>, and the period there.</summary>
    public (double Time, double Period) Start(int turn)
    {
        int knot = Math.Min(turn / _turnsPerKnot, _knots.Count - 1);
        double expected = _knots[knot].Time + (turn - knot * _turnsPerKnot) * _knots[knot].Period;
        (double time, double period) = Settle(expected);
        Check(Math.Abs(time - expected) < 0.25 * _knots[knot].Period, expected);
        return (time, period);
    }

    /// <summary>The start of a turn nearest to a time, by Newton's method.</summary>
    private (double Time, double Period) Settle(double time)
    {
        Spin spin = default;
        for (int step = 0; step < 2; step++)
        {
            spin = _predictor.At(_origin + time);
            time -= PhasePredictor.Wrap(spin.Phase - _phase) * spin.Period;
        }

        return (time, spin.Period);
    }

    private void Check(bool isSmooth, double time)
    {
        if (!isSmooth)
        {
            throw new PulseStatesException("InvalidPredictor", Invariant($"has a predictor whose phase or period jumps near MJD {(_origin + time).Mjd:0.00000}."), _predictor.Path);
        }
    }
}
