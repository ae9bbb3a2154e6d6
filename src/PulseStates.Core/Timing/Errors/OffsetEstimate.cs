using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Timing.Errors;

/// <summary>A shift from the turned template, with its errors, all in bins.</summary>
/// <param name="Error">From the scatter of the blocks' pulls, as if the fit were linear in the data.</param>
/// <param name="BlockLength">Rows in each block that Error was measured on; 0 if it is only formal.</param>
internal readonly record struct OffsetEstimate(double Shift, double Error, double FormalError, int BlockLength)
{
    /// <summary>The scatter of fewer blocks than this says little.</summary>
    public const int LeastBlocks = 8;

    /// <summary>What fitting resampled blocks shows beyond Error: see <see cref="BlockBootstrap"/>.</summary>
    public double RefitError { get; init; }

    /// <param name="influences">What each block of rows, in order of time, adds to the shift.</param>
    /// <param name="least">
    /// The part of the formal error that radiometer noise alone must give; less scatter is luck.
    /// </param>
    public static OffsetEstimate Measure(
        double shift, double formalError, double[] influences, int rowCount, double least = 1)
    {
        if (influences.Length < LeastBlocks || !influences.All(double.IsFinite))
        {
            return new OffsetEstimate(shift, formalError, formalError, 0);
        }

        SpectrumLevel level = SpectrumLevel.Of(influences);
        double error = Math.Max(least * formalError, Math.Sqrt(level.Variance));
        int blockLength = Math.Max(1, (int)(rowCount / (level.Waves + 1)));
        return new OffsetEstimate(shift, error, formalError, blockLength);
    }

    /// <summary>
    /// With the chance that the fit is on the wrong peak, by resampling or by white noise, whichever is more.
    /// </summary>
    public double TotalError(TemplateFit fit, double noise) =>
        double.Hypot(Error, Math.Max(RefitError, fit.Ambiguity(noise)));
}
