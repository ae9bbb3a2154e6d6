using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Timing.Wideband;

/// <summary>
/// Watches, while the band average is timed, whether the two halves of the band give the same arrival time.
/// </summary>
internal sealed class BandDrift
{
    /// <summary>About the part of their difference by which scintles move the band average's arrival time.</summary>
    private const double Leverage = 0.4;

    private const double Significant = 5;

    private readonly PortraitSum? _halves;

    public BandDrift(ObservationHeader header)
    {
        bool hasHalves = header.ChannelCount > 1 && !header.Frequencies.Contains(0);
        _halves = hasHalves ? new PortraitSum(new Resolution(2, 1), header.BinCount) : null;
    }

    /// <summary>That which the pass must have.</summary>
    public Resolution Resolution => _halves?.Resolution ?? Resolution.BandAverage;

    public void Add(PulseBatch batch) => _halves?.Add(batch);

    /// <summary>
    /// The rest of a warning, if the difference is large enough to move this arrival time by more than its error.
    /// </summary>
    public string? Doubt(PulseToa toa, PulseWindows windows)
    {
        if (_halves is null)
        {
            return null;
        }

        var subbands = Subbands.Of(toa.Header, 2);
        var fitter = new PortraitFitter(MeanPortrait.Of(_halves), new SubbandTemplates(subbands, 1, windows, null));
        if (fitter.FitWithDispersion() is not { FitsDispersion: true } fit)
        {
            return null;
        }

        double microseconds = 1e6 * Math.Abs(fit.DelayOf(0) - fit.DelayOf(1)) / subbands.BinsPerSecond;
        bool isReal = Math.Abs(fit.Delay.Dispersion) > Significant * fit.FormalDispersionError;
        return isReal && Leverage * microseconds > toa.Error
            ? Invariant($"the two halves of the band arrive {microseconds:0.##} µs apart, from a wrong DM or a ")
                + "profile that changes across it, so scintles can move the arrival time by more than its error. "
                + "Use -Wideband, with a template from New-PulseTemplate."
            : null;
    }
}
