using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Rfi;

/// <summary>How far each value of a series lies from its trend, in robust σ, for one series in each lane.</summary>
/// <param name="abscissa">Where each value lies, from −1 to 1.</param>
/// <param name="curved">Whether the trend is a parabola and not a line.</param>
internal sealed unsafe class OutlierScorer<T>(float[] abscissa, bool curved)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Values further than this many MAD from the median do not shape the trend.</summary>
    private const float TrendReach = 5;

    private readonly LaneSorter<T> _sorter = new(abscissa.Length);

    /// <summary>The series, which Score replaces by the scores.</summary>
    public LaneBuffer<T> Values { get; } = new(abscissa.Length);

    /// <summary>1 where a value counts, and 0 where it is left out.</summary>
    public LaneBuffer<T> Live { get; } = new(abscissa.Length);

    /// <summary>So much of each value's distance, times a factor, does not count.</summary>
    public LaneBuffer<T> Allowances { get; } = new(abscissa.Length);

    /// <summary>Scores are 0 in a lane with too few values or no spread. False if all lanes are such.</summary>
    /// <param name="leastSpread">Of the median value: the spread that radiometer noise alone would give.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Score(float leastSpread, float perAllowance)
    {
        T* values = Values.Vectors, live = Live.Vectors, allowances = Allowances.Vectors;
        T zero = default, one = T.All(1), count = zero;
        for (int i = 0; i < abscissa.Length; i++)
        {
            count += live[i];
        }

        T level = RemoveMedian(count, out T mad);
        RemoveTrend(mad * T.All(TrendReach));
        RemoveMedian(count, out mad);

        // A MAD from few values is often too small by chance, and the trend has used some of them up.
        T spread = mad * T.All((float)Robust.SigmaPerMad) * count / T.Max(count - T.All(3), one);
        spread = T.Max(spread, T.Abs(level) * T.All(leastSpread));
        spread = T.IfLess(count, T.All(CellScorer.LeastCount), zero, spread);
        T inverse = T.IfLess(zero, spread, one / spread, zero);
        for (int i = 0; i < abscissa.Length; i++)
        {
            T distance = T.MultiplySubtract(allowances[i], T.All(perAllowance), T.Abs(values[i]));
            values[i] = T.Max(distance, zero) * inverse;
        }

        return T.Sum(inverse) > 0;
    }

    /// <summary>Subtracts the median and returns it. Values that do not count become 0.</summary>
    /// <param name="mad">The median absolute deviation.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T RemoveMedian(in T count, out T mad)
    {
        T* values = Values.Vectors, live = Live.Vectors, sorted = _sorter.Values.Vectors;
        T zero = default, absent = T.All(float.PositiveInfinity);
        for (int i = 0; i < abscissa.Length; i++)
        {
            sorted[i] = T.IfLess(zero, live[i], values[i], absent);
        }

        T median = _sorter.Median(count);
        mad = _sorter.MedianDeviation(count, median);
        for (int i = 0; i < abscissa.Length; i++)
        {
            values[i] = T.IfLess(zero, live[i], values[i] - median, zero);
        }

        return median;
    }

    /// <summary>Subtracts slope·x + curve·x² of the least-squares fit to the values within a reach of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveTrend(in T reach)
    {
        // sₙ = Σ xⁿ and yₙ = Σ value·xⁿ. The small start keeps the equations solvable in a lane with nothing to fit.
        T* values = Values.Vectors, live = Live.Vectors;
        T s0 = T.All(1e-6f), s1 = default, s2 = default, s3 = default, s4 = default;
        T y0 = default, y1 = default, y2 = default;
        for (int i = 0; i < abscissa.Length; i++)
        {
            T x = T.All(abscissa[i]);
            T weight = T.IfLess(T.Abs(values[i]), reach, live[i], default);
            T weightedX = weight * x, weightedSquare = weightedX * x;
            s0 += weight;
            s1 += weightedX;
            s2 += weightedSquare;
            s3 = T.MultiplyAdd(weightedSquare, x, s3);
            s4 = T.MultiplyAdd(weightedSquare * x, x, s4);
            y0 = T.MultiplyAdd(weight, values[i], y0);
            y1 = T.MultiplyAdd(weightedX, values[i], y1);
            y2 = T.MultiplyAdd(weightedSquare, values[i], y2);
        }

        // The sums of products about their means, of x, q = x² and the value y.
        T ridge = s0 * T.All(1e-5f);
        T xx = s2 - s1 * s1 / s0 + ridge;
        T xq = s3 - s1 * s2 / s0;
        T qq = s4 - s2 * s2 / s0 + ridge;
        T xy = y1 - s1 * y0 / s0;
        T qy = y2 - s2 * y0 / s0;
        T curve = curved ? (qy - xq * xy / xx) / T.Max(qq - xq * xq / xx, ridge) : default;
        T slope = (xy - curve * xq) / xx;
        for (int i = 0; i < abscissa.Length; i++)
        {
            T x = T.All(abscissa[i]);
            values[i] -= T.MultiplyAdd(curve, x, slope) * x;
        }
    }
}
