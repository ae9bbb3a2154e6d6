using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>How far each value of a series lies from its trend, in robust standard deviations, for one series in each lane.</summary>
/// <param name="abscissa">Where each value lies, from −1 to 1.</param>
/// <param name="curved">Whether the trend is a parabola and not a line.</param>
internal sealed unsafe class OutlierScorer<T>(float[] abscissa, bool curved)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Fewer values than this have no spread worth the name.</summary>
    public const int LeastCount = 8;

    /// <summary>Values further than this many MAD from the median do not shape the trend.</summary>
    private const float TrendReach = 5;

    private readonly LaneSorter<T> _sorter = new(abscissa.Length);

    /// <summary>The series, which Score replaces by the scores.</summary>
    public LaneBuffer<T> Values { get; } = new(abscissa.Length);

    /// <summary>1 where a value counts, and 0 where it is left out.</summary>
    public LaneBuffer<T> Live { get; } = new(abscissa.Length);

    /// <summary>Scores are 0 in a lane with too few values or no spread. Returns 1 in the lanes that could be scored.</summary>
    /// <param name="leastSpread">Of the median value: the spread that radiometer noise alone would give.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Score(float leastSpread)
    {
        T* values = Values.Vectors, live = Live.Vectors;
        T count = default;
        for (int i = 0; i < abscissa.Length; i++)
        {
            count += live[i];
        }

        var (level, mad) = Centre(count);
        RemoveTrend(mad * T.All(TrendReach));
        mad = Centre(count).Mad;

        // A MAD from few values is often too small by chance, and the trend has used some of them up.
        T spread = mad * T.All((float)Robust.SigmaPerMad) * count / T.Max(count - T.All(3), T.All(1));
        spread = T.Max(spread, T.Abs(level) * T.All(leastSpread));
        T scored = T.IfLess(count, T.All(LeastCount), default, T.IfLess(default, spread, T.All(1), default));
        T inverse = T.IfLess(default, scored, T.All(1) / spread, default);
        for (int i = 0; i < abscissa.Length; i++)
        {
            values[i] = T.Abs(values[i]) * inverse;
        }

        return scored;
    }

    /// <summary>Subtracts the median, and gives it with the median absolute deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Median, T Mad) Centre(T count)
    {
        T* values = Values.Vectors, live = Live.Vectors, sorted = _sorter.Values.Vectors;
        T absent = T.All(float.PositiveInfinity);
        for (int i = 0; i < abscissa.Length; i++)
        {
            sorted[i] = T.IfLess(default, live[i], values[i], absent);
        }

        T median = _sorter.Median(count);
        for (int i = 0; i < abscissa.Length; i++)
        {
            values[i] = T.IfLess(default, live[i], values[i] - median, default);
            sorted[i] = T.Abs(sorted[i] - median);
        }

        return (median, _sorter.Median(count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveTrend(T reach)
    {
        // The small start values keep the normal equations solvable in a lane with nothing to fit.
        T* values = Values.Vectors, live = Live.Vectors;
        T s0 = T.All(1e-6f), s1 = default, s2 = default, s3 = default, s4 = default, y0 = default, y1 = default, y2 = default;
        for (int i = 0; i < abscissa.Length; i++)
        {
            T x = T.All(abscissa[i]), w = T.IfLess(T.Abs(values[i]), reach, live[i], default), wx = w * x, wxx = wx * x;
            (s0, s1, s2, s3, s4) = (s0 + w, s1 + wx, s2 + wxx, T.MultiplyAdd(wxx, x, s3), T.MultiplyAdd(wxx * x, x, s4));
            (y0, y1, y2) = (T.MultiplyAdd(w, values[i], y0), T.MultiplyAdd(wx, values[i], y1), T.MultiplyAdd(wxx, values[i], y2));
        }

        T ridge = s0 * T.All(1e-5f), xx = s2 - s1 * s1 / s0 + ridge, xq = s3 - s1 * s2 / s0, qq = s4 - s2 * s2 / s0 + ridge;
        T xy = y1 - s1 * y0 / s0, qy = y2 - s2 * y0 / s0;
        T curve = curved ? (qy - xq * xy / xx) / T.Max(qq - xq * xq / xx, ridge) : default, slope = (xy - curve * xq) / xx;
        for (int i = 0; i < abscissa.Length; i++)
        {
            T x = T.All(abscissa[i]);
            values[i] -= T.MultiplyAdd(curve, x, slope) * x;
        }
    }
}
