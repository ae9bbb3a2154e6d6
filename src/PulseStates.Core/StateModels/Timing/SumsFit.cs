using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>
/// The conventional fit of a model's template or portrait to summed rows, which its correction is counted from.
/// </summary>
internal static class SumsFit
{
    /// <summary>Null if no pulse fits.</summary>
    public static PortraitFit? Of(PulseStateModel model, StateSums sums) =>
        Of(model, sums.Header, Windows(model, sums), sums.Resolved, sums.Total());

    /// <param name="resolved">Null to fit <paramref name="bandAverage"/>.</param>
    public static PortraitFit? Of(
        PulseStateModel model,
        ObservationHeader header,
        PulseWindows windows,
        SubbandSums? resolved,
        ProfileSum bandAverage)
    {
        if (resolved is not null)
        {
            return new PortraitModel(model.Calibration.Portrait!, windows, header, resolved.Subbands).Fit(resolved.Sum);
        }

        var sum = new PortraitSum { Parts = [[bandAverage]], PulseCount = bandAverage.PulseCount };
        var fitter = new PortraitFitter(MeanPortrait.Of(sum), SubbandTemplates.BandAverage(header, windows));
        return fitter.FitAtDispersion(0);
    }

    public static PulseWindows Windows(PulseStateModel model, StateSums sums) =>
        model.Windows with { Source = sums.Header.Source, Turn = sums.Turn };
}
