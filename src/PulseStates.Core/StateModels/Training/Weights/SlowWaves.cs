using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>
/// Splits a series over the training blocks into cosine waves within each day. Days share no clock, so a day's mean
/// says nothing of the arrival times' scatter, and the slowest waves within the days must.
/// </summary>
internal sealed class SlowWaves
{
    /// <summary>A day's own variance is drawn towards the median day's as if by so many more blocks.</summary>
    private const double PriorBlocks = 8;

    /// <summary>[wave]: where it stands among all days' waves, taken day by day.</summary>
    private readonly int[] _slowestFirst;

    /// <summary>[day]: what its series is multiplied by.</summary>
    private readonly double[] _scales;

    /// <param name="weights">[block]; blocks of no weight are left out.</param>
    /// <param name="conventional">[block]: its part in the conventional offset.</param>
    public SlowWaves(FoldPlan plan, double[] weights, double[] conventional)
    {
        int[] LiveBlocks(Range day) => [.. Enumerable.Range(0, plan.BlockCount).Take(day).Where(i => weights[i] > 0)];
        Days = [.. plan.Days.Select(LiveBlocks).Where(blocks => blocks.Length > 0)];
        _scales = DayScales(conventional);

        IEnumerable<double> PeriodsOf(int[] day) =>
            Enumerable.Range(1, day.Length - 1).Select(wave => 2.0 * day.Length * plan.BlockRows / wave);
        double[] periods = [.. Days.SelectMany(PeriodsOf)];
        _slowestFirst = [.. Enumerable.Range(0, periods.Length).OrderByDescending(wave => periods[wave])];
        Periods = Array.ConvertAll(_slowestFirst, wave => periods[wave]);
    }

    /// <summary>[day]: its blocks that have weight.</summary>
    public int[][] Days { get; }

    /// <summary>The blocks that have weight.</summary>
    public int BlockCount => Days.Sum(day => day.Length);

    /// <summary>[wave] in rows, descending.</summary>
    public double[] Periods { get; }

    /// <summary>[day][block], about the day's mean and weighted as the day is.</summary>
    public double[][] ByDay(double[] series) =>
        [.. Days.Zip(_scales, (day, scale) => Vectors.Scaled(Vectors.Centred(Of(day, series)), scale))];

    /// <summary>[wave]. For independent blocks, each has a block's variance as its mean.</summary>
    public double[] Powers(double[] series)
    {
        static double[] PowersOf(double[] day) => Vectors.Scaled(LongRunVariance.WavePowers(day), 1.0 / day.Length);
        double[] powers = [.. ByDay(series).SelectMany(PowersOf)];
        return Array.ConvertAll(_slowestFirst, wave => powers[wave]);
    }

    /// <summary>The same of the differences between the days' means; 0 for one day.</summary>
    public double PowerBetweenDays(double[] series)
    {
        double[] means = Array.ConvertAll(Days, day => Of(day, series).Average());
        double[] precisions = [.. Days.Zip(_scales, (day, scale) => day.Length * scale * scale)];
        double mean = Vectors.Dot(precisions, means) / precisions.Sum();
        double squares = means.Zip(precisions, (own, precision) => precision * Math.Pow(own - mean, 2)).Sum();
        return squares / Math.Max(1, Days.Length - 1);
    }

    private static double[] Of(int[] blocks, double[] series) => Array.ConvertAll(blocks, block => series[block]);

    /// <summary>
    /// One over each day's conventional scatter, which is how a timing fit weights it. Else the one day with a giant
    /// pulse would decide for all. Their mean square is 1.
    /// </summary>
    private double[] DayScales(double[] conventional)
    {
        double[] squares = Array.ConvertAll(Days, day => Vectors.SquaresAboutMean(Of(day, conventional)));
        double usual = Robust.Median(squares.Zip(Days, (sum, day) => sum / Math.Max(1, day.Length - 1)));
        if (!(usual > 0))
        {
            return Array.ConvertAll(Days, _ => 1.0);
        }

        double Precision(double sum, int[] day) => (day.Length - 1 + PriorBlocks) / (sum + PriorBlocks * usual);
        double[] precisions = [.. squares.Zip(Days, Precision)];
        double mean = precisions.Zip(Days, (precision, day) => precision * day.Length).Sum() / BlockCount;
        return Array.ConvertAll(precisions, precision => Math.Sqrt(precision / mean));
    }
}
