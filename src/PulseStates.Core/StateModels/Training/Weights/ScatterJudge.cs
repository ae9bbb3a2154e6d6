using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>The scatter of a day's arrival time by one trial, over that by another, with its standard error.</summary>
/// <param name="DayToDayShare">The part of Ratio² that comes from changes between days.</param>
internal readonly record struct Comparison(double Ratio, double Error, double DayToDayShare = 0)
{
    /// <summary>What settings are ranked by, so that of two like gains the surer wins.</summary>
    public double CautiousRatio => Ratio + Error / 2;

    /// <summary>The best of many settings is partly the luckiest, so a promise is one error worse.</summary>
    public double PromisedRatio => Math.Min(1, Ratio + Error);

    /// <summary>What the ratio to conventional timing would be if nothing changed between days.</summary>
    public Comparison WithinDays => new(Ratio * Math.Sqrt(1 - DayToDayShare), Error * Math.Sqrt(1 - DayToDayShare));

    /// <summary>A gain of less than 1 % is not worth the calibration that it would depend on.</summary>
    public bool IsBetterBy(double sigmas) => Ratio + Math.Max(0.01, sigmas * Error) < 1;
}

/// <summary>
/// Compares trials on what decides the scatter of a whole day: their slowest waves, and how their corrections differ
/// from day to day. Weights that only cancel periodic or quickly changing pulses gain nothing there.
/// </summary>
internal sealed class ScatterJudge
{
    /// <summary>
    /// Rotations. Faster waves are used only to make up <see cref="WantedWaves"/>, and only if they are like the rest.
    /// </summary>
    private const double ShortestPeriod = 32;
    private const int WantedWaves = 128;
    private const int FewestWaves = 8;

    /// <summary>
    /// Standard errors by which slower waves, or differences between days, must be worse before that is believed.
    /// </summary>
    private const double Worse = 2;

    private readonly Trial _conventional;
    private readonly int _mostWaves;

    /// <param name="rowRotations">Rotations in a row.</param>
    public ScatterJudge(SlowWaves waves, Trial conventional, double rowRotations)
    {
        Waves = waves;
        _conventional = conventional;
        int slow = waves.Periods.Count(rows => rows * rowRotations >= ShortestPeriod);
        int wanted = Math.Min(waves.Periods.Length, Math.Max(slow, WantedWaves));
        _mostWaves = FlatWaves(waves.Powers(conventional.Offsets), wanted);
    }

    public SlowWaves Waves { get; }

    public Comparison Gain(Trial trial) => Compare(trial, _conventional);

    public Comparison Compare(Trial trial, Trial other)
    {
        if (_mostWaves < FewestWaves / 2)
        {
            return new Comparison(1, 1);
        }

        double[] own = Waves.Powers(trial.Offsets);
        double[] others = Waves.Powers(other.Offsets);
        var responses = new LongRunVariance(Waves.Powers(Vectors.Plus(trial.Responses, other.Responses, -1)));
        double fromOutliers = VarianceFromBlocksOrDays(trial, other);
        double ownExcess = ExcessBetweenDays(trial, _conventional);
        double otherExcess = ExcessBetweenDays(other, _conventional);

        Comparison Over(int waves)
        {
            double ownLevel = own[..waves].Average();
            double otherLevel = others[..waves].Average();
            double ratio = Math.Sqrt((ownLevel + ownExcess) / (otherLevel + otherExcess));
            double Influence(int wave) => own[wave] / ownLevel - others[wave] / otherLevel;
            double squares = Enumerable.Range(0, waves).Sum(wave => Math.Pow(Influence(wave), 2));
            double fromWaves = squares / (4.0 * waves * Math.Max(1, waves - 2));
            double fromResponse = Waves.BlockCount * responses.Cautious(waves);
            double error = ratio * Math.Sqrt(Math.Max(fromWaves, fromOutliers) + fromResponse);
            return new Comparison(ratio, error, ownExcess / (ownLevel + ownExcess));
        }

        // Slow waves that the new weights bring in count as well as those that were there.
        Comparison result = SlowestIfWorse(Over, FlatWaves(own, _mostWaves));
        return double.IsFinite(result.Ratio + result.Error) ? result : new Comparison(1, 1);
    }

    /// <summary>
    /// As a power: how much more two trials' difference varies between days than their own pulses explain. With no
    /// common clock it cannot be told which of them is wrong, so weights are judged as if conventional timing were
    /// right.
    /// </summary>
    public double ExcessBetweenDays(Trial trial, Trial other)
    {
        int freedom = Waves.Days.Length - 1;
        if (freedom == 0 || trial == other || _mostWaves == 0)
        {
            return 0;
        }

        double[] corrections = Vectors.Plus(trial.Offsets, other.Offsets, -1);
        double[] powers = Waves.Powers(corrections);
        int waves = FlatWaves(powers, _mostWaves);
        double within = powers[..waves].Average();
        double excess = Waves.PowerBetweenDays(corrections) - within;
        return Math.Max(0, Shrinkage.Garrote(excess, within * Math.Sqrt(2.0 / freedom + 2.0 / waves), Worse));
    }

    /// <summary>
    /// Of the ratio's logarithm, by the delta method. The waves cannot show that the ratio rests on one giant pulse,
    /// which puts the same power in all of its day's, or that the gain differs from day to day.
    /// </summary>
    private double VarianceFromBlocksOrDays(Trial trial, Trial other)
    {
        double[][] Shares(Trial some)
        {
            double[][] days = Waves.ByDay(some.Offsets);
            double total = days.Sum(day => Vectors.Dot(day, day));
            return Array.ConvertAll(days, day => Array.ConvertAll(day, offset => offset * offset / total));
        }

        // [day][block]: its influence on the logarithm of the ratio of variances.
        double[][] influences = [.. Shares(trial).Zip(Shares(other), (own, others) => Vectors.Plus(own, others, -1))];
        int dayCount = influences.Length;
        double fromBlocks = influences.Sum(day => Vectors.Dot(day, day));
        double fromDays = influences.Sum(day => Math.Pow(day.Sum(), 2)) * dayCount / Math.Max(1, dayCount - 1);
        return Math.Max(fromBlocks, fromDays) / 4;
    }

    private static int FlatWaves(double[] powers, int most) => new LongRunVariance(powers[..most]).FlatWaves();

    /// <summary>The comparison on so many waves, unless one on fewer and slower waves is surely worse.</summary>
    private static Comparison SlowestIfWorse(Func<int, Comparison> over, int waves)
    {
        Comparison result = over(waves);
        for (int slow = waves / 2; slow >= FewestWaves; slow /= 2)
        {
            Comparison slower = over(slow);
            double errorOfDifference = result.Error * Math.Sqrt((double)waves / slow - 1);
            if (slower.Ratio - result.Ratio > Worse * Math.Max(errorOfDifference, slower.Error / Math.Sqrt(2)))
            {
                result = slower;
                waves = slow;
            }
        }

        return result;
    }
}
