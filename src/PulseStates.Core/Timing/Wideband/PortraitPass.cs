using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Timing.Wideband;

/// <summary>
/// An observation summed in sub-bands and fitted. If its DM proves far off, it is read again with the fitted one.
/// </summary>
/// <param name="Fit">Null if no pulse fits.</param>
internal sealed record PortraitPass(
    ConventionalSums Sums, TimingFrame Frame, SubbandTemplates Templates, PortraitFit? Fit) : IDisposable
{
    private const int MostPasses = 3;

    /// <summary>About how far scintles move a sub-band's true frequency from its nominal one, in sub-bands.</summary>
    private const double ScintleOffset = 0.1;

    /// <summary>The DM in pc/cm³ that was taken out beyond the stated one.</summary>
    public double AddedDispersion { get; init; }

    /// <summary>Fits the portrait of the observation's template.</summary>
    public static PortraitPass Run(PulseObservation observation, FitOptions options, RunContext context) =>
        Run(observation, options, options.ResolutionFor(observation.Header), context);

    /// <param name="resolution">That of the sums, which may keep polarization that is not fitted.</param>
    public static PortraitPass Run(
        PulseObservation observation, FitOptions options, Resolution resolution, RunContext context)
    {
        double added = 0;
        for (int count = 1; ; count++)
        {
            // What a wrong DM makes a pass warn of no longer holds for the next.
            RunContext held = context.Unheard();
            PortraitPass pass = Once(Redispersed(observation, added), options, resolution, held);
            if (count == MostPasses || observation.Piece is not null || !IsFarOff(pass.Fit, observation.ChannelCount))
            {
                Array.ForEach(held.Warnings, context.Warn);
                return pass with { AddedDispersion = added };
            }

            added += pass.Fit!.Delay.Dispersion;
            pass.Dispose();
            context.Verbose(Invariant($"{observation.Label}: reading it again with {added:G4} added to its DM."));
        }
    }

    /// <summary>The observation under a header that makes the pass take out more dispersion.</summary>
    public static PulseObservation Redispersed(PulseObservation observation, double added)
    {
        if (added == 0)
        {
            return observation;
        }

        ObservationHeader header = observation.Header;
        header = header.IsDedispersed
            ? header with { DispersionMeasure = added, IsDedispersed = false, RowLayout = RowLayout.Aligned }
            : header with { DispersionMeasure = header.DispersionMeasure + added };
        return observation with { Pulses = new SliceSource(observation.Pulses, header, 0, 0) };
    }

    /// <summary>
    /// Whether the fitted DM takes the pulse out of its windows, or smears the channels of a sub-band enough to
    /// bias it.
    /// </summary>
    public static bool IsFarOff(PortraitFit? fit, int channelCount)
    {
        if (fit is not { FitsDispersion: true })
        {
            return false;
        }

        double[] delays = Array.ConvertAll(fit.Data.Live, fit.DelayOf);
        double sweep = delays.Max() - delays.Min();
        double bias = channelCount > fit.Subbands.Count ? ScintleOffset * sweep / Math.Pow(delays.Length, 1.5) : 0;
        return sweep > fit.Templates.Width || bias > fit.FormalShiftError / 2;
    }

    public void Dispose() => Sums.Dispose();

    private static PortraitPass Once(
        PulseObservation observation, FitOptions options, Resolution resolution, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        var sums = new ConventionalSums(observation.PulseCount, observation.BinCount, resolution);
        var pass = new PulsePass(observation, location, null) { Resolution = resolution };
        PulsePass.Result result = pass.Run(sums.Add, context);

        MeanPortrait mean = MeanPortrait.Of(sums.Sum);
        MeanPortrait data = options.Polarization ? mean : mean.Intensity();
        var subbands = Subbands.Of(observation.Header, resolution.SubbandCount, result.SubbandFrequencies);
        Portrait? portrait = observation.GivenTemplate?.Portrait;
        PulseWindows windows = location.Windows;
        var templates = new SubbandTemplates(subbands, data.StokesCount, windows, portrait, smoothsNoisy: true);

        var fitter = new PortraitFitter(data, templates);
        bool fitsDispersion = options.Wideband && !DispersionDoubts.IsOneSubband(observation);
        PortraitFit? fit = fitsDispersion ? fitter.FitWithDispersion() : fitter.FitAtDispersion(0);
        return new PortraitPass(sums, result.Frame, templates, fit);
    }
}
