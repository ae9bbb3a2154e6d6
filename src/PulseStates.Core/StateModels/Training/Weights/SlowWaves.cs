using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>
/// Splits a series over the training blocks into cosine waves within each day. Days share no clock, so a day's mean says
/// nothing of the arrival times' scatter, and the slowest waves within the days must.
/// </summary>
internal sealed class SlowWaves
{
    /// <summary>[wave]: where it stands among all days' waves, taken day by day.</summary>
    private readonly int[] _slowestFirst;

    /// <param name="weights">[block]; blocks of no weight are left out.</param>
    public SlowWaves(FoldPlan plan, double[] weights)
    {
        int[] LiveBlocks(Range day) => [.. Enumerable.Range(0, plan.BlockCount).Take(day).Where(block => weights[block] > 0)];
        Days = [.. plan.Days.Select(LiveBlocks).Where(blocks => blocks.Length > 0)];
        double[] periods = [.. Days.SelectMany(day => Enumerable.Range(1, day.Length - 1).Select(k => 2.0 * day.Length * plan.BlockRows / k))];
        _slowestFirst = [.. Enumerable.Range(0, periods.Length).OrderByDescending(wave => periods[wave])];
        Periods = Array.ConvertAll(_slowestFirst, wave => periods[wave]);
    }

    /// <summary>[day]: its blocks that have weight.</summary>
    public int[][] Days { get; }

    /// <summary>[wave] in rows, descending.</summary>
    public double[] Periods { get; }

    /// <summary>[wave]. For independent blocks, each has a block's variance as its mean.</summary>
    public double[] Powers(double[] series)
    {
        double[] powers = [.. Days.SelectMany(day => Vectors.Scaled(LongRunVariance.WavePowers(Of(day, series)), 1.0 / day.Length))];
        return Array.ConvertAll(_slowestFirst, wave => powers[wave]);
    }

    /// <summary>The same of the differences between the days' means; 0 for one day.</summary>
    public double PowerBetweenDays(double[] series)
    {
        double mean = Days.SelectMany(day => Of(day, series)).Average();
        double squares = Days.Sum(day => day.Length * Math.Pow(Of(day, series).Average() - mean, 2));
        return squares / Math.Max(1, Days.Length - 1);
    }

    public static double[] Of(int[] blocks, double[] series) => Array.ConvertAll(blocks, block => series[block]);
}
