using PulseStates.Core.Numerics;

namespace PulseStates.Core.Timing;

/// <summary>A shift from the turned template, with its errors, all in bins.</summary>
/// <param name="BlockLength">Rows in each block that Error was measured on; 0 if it is only formal.</param>
internal readonly record struct OffsetEstimate(double Shift, double Error, double FormalError, int BlockLength)
{
    /// <summary>The scatter of fewer blocks than this says little.</summary>
    public const int LeastBlocks = 8;

    /// <param name="influences">What each block of rows, in order of time, adds to the shift.</param>
    /// <param name="least">The part of the formal error that radiometer noise alone must give, so that a smaller scatter is luck.</param>
    public static OffsetEstimate Measure(double shift, double formalError, double[] influences, int rowCount, double least = 1)
    {
        if (influences.Length < LeastBlocks || !influences.All(double.IsFinite))
        {
            return new OffsetEstimate(shift, formalError, formalError, 0);
        }

        SpectrumLevel level = SpectrumLevel.Of(influences);
        return new OffsetEstimate(shift, Math.Max(least * formalError, Math.Sqrt(level.Variance)), formalError, Math.Max(1, (int)(rowCount / (level.Waves + 1))));
    }
}
