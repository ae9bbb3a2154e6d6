using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>How far a mean profile is from the training pulses', in units of what jitter and noise allow.</summary>
internal static class ShapeMeter
{
    /// <summary>Above this a day is not an ordinary one.</summary>
    public const double Doubtful = 3;

    /// <summary>
    /// The root of Σ weight·(projection on a mode)² / (its variance for this many rows at this noise).
    /// </summary>
    public static double Deviation(PulseStateModel model, StateSums sums)
    {
        ProfileSum total = sums.Described ?? sums.Total();
        TrainingStatistics training = model.Calibration.Training;
        TemplateFit fit = TemplateFit.Of(total.Mean(), training.Profile);
        if (!(fit.Scale > 0))
        {
            return double.NaN;
        }

        // Both mean profiles have noise and jitter.
        double noise = Math.Pow(total.Noise / fit.Scale, 2) + training.NoiseVariance / model.PulseCount + 1e-14;
        double trainingRows = total.PulseCount * ModelMatch.RowRatio(model, sums.Header);
        double perRowVariance = 1 / trainingRows + 1.0 / model.PulseCount;
        if (model.Calibration.ShapeModes is not { } modes)
        {
            // With no modes, all bins count alike.
            double residual = fit.ResidualVariance / (fit.Scale * fit.Scale);
            return Math.Sqrt(residual / (noise + perRowVariance * training.ShapeVariance / model.BinCount));
        }

        double[] profile = Vectors.Scaled(Fourier.Delay(total.Mean(), -fit.Shift), 1 / fit.Scale);
        double Variance(ShapeMode mode) => noise + perRowVariance * mode.JitterVariance + mode.DayVariance;
        double ChiSquared(ShapeMode mode) => Math.Pow(Vectors.Dot(mode.Filter, profile), 2) / Variance(mode);
        return Math.Sqrt(modes.Sum(mode => mode.Weight * ChiSquared(mode)));
    }
}
