using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;
using PulseStates.Core.StateModels.Training.Weights;

namespace PulseStates.Core.StateModels.Training.Priors;

/// <summary>Learns from held-out offsets what one piece cannot know of its own error.</summary>
internal static class ErrorLearner
{
    private const int ShortestPiece = 16;
    private const int MostPieces = 256;
    private const int FewestDifferences = 6;

    // Standard errors from 1 within which a factor is not believed. The weights were chosen for their low scatter on
    // these very pieces, and an error that is too small is the worse mistake, so a fall needs more proof than a rise.
    private const double EvidentRise = 1.5;
    private const double EvidentFall = 3;

    /// <summary>Null if the training rows are too few to say.</summary>
    /// <param name="stretches">Those that the first level serves.</param>
    public static ErrorPrior? Learn(NoiseLadder ladder, TrainingSet set, TrainingStretch[] stretches)
    {
        LevelFit fit = ladder.First;
        if (fit.Judge is not { Waves.Periods.Length: >= ShortestPiece } judge)
        {
            return null;
        }

        int rows = stretches.Sum(stretch => stretch.Count);
        double fromNoise = RadiometerVariance(fit, set, stretches);
        double JitterOf(Trial some) => Math.Max(0, RowVariance(judge.Waves, some, rows) - fromNoise);

        Trial conventional = fit.Validation.Conventional!;
        Trial linear = ladder.Linear?.Trial ?? conventional;
        Trial main = ladder.Main?.Trial ?? conventional;
        var jitter = new JitterVariances(JitterOf(conventional), JitterOf(linear), JitterOf(main));
        double dayToDayError = DayToDayError(judge, main, rivals: [conventional, ladder.BestWithinDays ?? main]);
        return new ErrorPrior(jitter, dayToDayError, [.. Factors(fit, judge.Waves, main)]);
    }

    /// <summary>
    /// In bins. Where the profile changes between days, estimators that are each sound within a day drift apart, and
    /// any of them may be the true one. So the error is the distance to the farthest, even for conventional timing.
    /// </summary>
    private static double DayToDayError(ScatterJudge judge, Trial trial, Trial[] rivals)
    {
        double power = rivals.Max(rival => judge.ExcessBetweenDays(trial, rival));
        double blocksInDay = judge.Waves.Days.Average(day => day.Length);

        // A block's offset is its part in the mean of all blocks.
        return judge.Waves.BlockCount * Math.Sqrt(power / blocksInDay);
    }

    /// <summary>In bins²: the long-run variance of a row's offset.</summary>
    private static double RowVariance(SlowWaves waves, Trial trial, int rows)
    {
        var spectrum = new LongRunVariance(waves.Powers(trial.Offsets));
        return spectrum.Over(spectrum.FlatWaves()) * waves.BlockCount * rows;
    }

    /// <summary>In bins²: the part of that which radiometer noise gives conventional timing.</summary>
    private static double RadiometerVariance(LevelFit fit, TrainingSet set, TrainingStretch[] stretches)
    {
        float[] slope = new DescriptorFilters(DescriptorLayout.Conventional, set.Template, 0).Slope[0];
        double binVariance = TrainingNoise.MedianBinVariance(stretches);
        return binVariance * Rows.Dot(slope, slope) / Math.Pow(fit.Validation.SlopeResponse, 2);
    }

    /// <summary>For pieces of 16 blocks, 32, and so on up to half a day.</summary>
    private static IEnumerable<ErrorFactor> Factors(LevelFit fit, SlowWaves waves, Trial trial)
    {
        for (int length = ShortestPiece; ; length *= 2)
        {
            // [day][piece][block].
            IEnumerable<double[][]> cut = waves.ByDay(trial.Offsets).Select(day => Pieces(day, length));
            double[][][] days = [.. cut.Where(day => day.Length > 1)];
            int differences = days.Sum(day => day.Length - 1);
            if (differences < FewestDifferences)
            {
                yield break;
            }

            // The scatter of the pieces about their day's mean, over the mean square of their own errors.
            double[] Offsets(double[][] day) => Array.ConvertAll(day, piece => piece.Sum());
            double scatter = days.Sum(day => Vectors.SquaresAboutMean(Offsets(day))) / differences;
            double[][] pieces = [.. days.SelectMany(day => day)];
            int every = (pieces.Length - 1) / MostPieces + 1;
            IEnumerable<double[]> sampled = pieces.Where((_, i) => i % every == 0);
            double[] quoted = [.. sampled.Select(piece => SpectrumLevel.Of(piece).Variance)];
            double logRatio = Math.Log(scatter / quoted.Average());

            double fromQuoted = Vectors.SquaresAboutMean(quoted) / Math.Pow(quoted.Sum(), 2);
            double logError = Math.Sqrt(2.0 / differences + fromQuoted);
            double believed = Shrinkage.Garrote(logRatio, logError, logRatio > 0 ? EvidentRise : EvidentFall);
            double factor = Math.Exp(believed / 2);
            int rows = length * fit.Moments.Plan.BlockRows;
            yield return new ErrorFactor(rows, double.IsFinite(factor) ? Math.Max(factor, 0.5) : 1);
        }
    }

    private static double[][] Pieces(double[] series, int length) =>
        [.. series.Chunk(length).Where(piece => piece.Length == length)];
}
