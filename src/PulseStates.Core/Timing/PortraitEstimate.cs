using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.Timing;

/// <summary>
/// A fit's shift and DM with their measured errors, at the frequency where those errors are uncorrelated.
/// </summary>
/// <param name="Frequency">In MHz; 0 if unknown.</param>
/// <param name="Shift">In bins, at that frequency.</param>
/// <param name="Dispersion">In pc/cm³ beyond the DM that was taken out; null if it was held.</param>
internal sealed record PortraitEstimate(double Frequency, OffsetEstimate Shift, OffsetEstimate? Dispersion)
{
    /// <summary>
    /// The square of the significance at which a measured correlation, or an excess of scatter, is believed.
    /// </summary>
    private const double Evident = 4;

    /// <param name="pulls">Those of blocks of rows, in order of time.</param>
    /// <param name="correction">Bins that are added to the fitted shift.</param>
    /// <param name="least">The part of the shift's formal error that radiometer noise alone must give.</param>
    public static PortraitEstimate Measure(
        PortraitFit fit, Pull[] pulls, int rowCount, double correction = 0, double least = 1)
    {
        OffsetEstimate ShiftAt(double sweep)
        {
            double[] there = Array.ConvertAll(pulls, pull => pull.Shift + (sweep - fit.PivotSweep) * pull.Dispersion);
            double shift = fit.Delay.At(sweep) + correction;
            return OffsetEstimate.Measure(shift, fit.FormalErrorAt(sweep), there, rowCount, least);
        }

        if (!fit.FitsDispersion)
        {
            return new PortraitEstimate(fit.PivotFrequency, ShiftAt(fit.PivotSweep), null);
        }

        double[] shiftPulls = Array.ConvertAll(pulls, pull => pull.Shift);
        double[] dispersionPulls = Array.ConvertAll(pulls, pull => pull.Dispersion);
        double frequency = fit.Subbands.FrequencyAt(fit.PivotSweep - Dependence(shiftPulls, dispersionPulls));
        OffsetEstimate dispersion = MeasureDispersion(fit, dispersionPulls, rowCount);
        return new PortraitEstimate(frequency, ShiftAt(fit.Subbands.SweepAt(frequency)), dispersion);
    }

    /// <summary>
    /// Jitter that is common to the band leaves the DM alone, so its formal error is often the true one. Scatter beyond
    /// that counts only as far as it stands out from the luck of so many blocks.
    /// </summary>
    private static OffsetEstimate MeasureDispersion(PortraitFit fit, double[] pulls, int rowCount)
    {
        double formal = fit.FormalDispersionError;
        var measured = OffsetEstimate.Measure(fit.Delay.Dispersion, formal, pulls, rowCount);
        double excess = Math.Pow(measured.Error / formal, 2) - 1;
        double luck = Evident * 2 / Math.Max(1, pulls.Length);
        double belief = excess * excess / (excess * excess + luck);
        return measured with { Error = formal * Math.Sqrt(1 + belief * excess) };
    }

    /// <summary>
    /// The regression of the shift's pulls on the DM's, in bins for each pc/cm³. Radiometer noise gives 0 at the pivot,
    /// so a slope counts only as far as it stands out from its own noise.
    /// </summary>
    private static double Dependence(double[] shiftPulls, double[] dispersionPulls)
    {
        if (shiftPulls.Length < OffsetEstimate.LeastBlocks)
        {
            return 0;
        }

        double covariance = DoubleRows.Dot(shiftPulls, dispersionPulls);
        double slope = covariance / DoubleRows.Dot(dispersionPulls, dispersionPulls);
        double explained = slope * covariance / DoubleRows.Dot(shiftPulls, shiftPulls);
        double significanceSquared = (shiftPulls.Length - 2) * explained / (1 - explained);
        return significanceSquared > Evident ? slope * (1 - Evident / significanceSquared) : 0;
    }
}
