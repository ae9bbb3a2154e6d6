using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Timing.Wideband;

/// <summary>An observation summed in sub-bands and fitted. If its DM proves far off, it is read again with the fitted one.</summary>
/// <param name="Fit">Null if no pulse fits.</param>
/// <param name="AddedDispersion">The DM in pc/cm³ that was taken out beyond the stated one.</param>
internal sealed record PortraitPass(ConventionalSums Sums, TimingFrame Frame, SubbandTemplates Templates, PortraitFit? Fit, double AddedDispersion)
    : IDisposable
{
    private const int MostPasses = 3;

    /// <summary>About how far scintles move a sub-band's true frequency from its nominal one, in sub-bands.</summary>
    private const double ScintleOffset = 0.1;

    /// <summary>Fits the portrait of the observation's template.</summary>
    public static PortraitPass Run(PulseObservation observation, FitOptions options, RunContext context) =>
        Run(observation, options.ResolutionFor(observation.Header), (sum, windows, subbands) =>
        {
            var templates = new SubbandTemplates(subbands, sum.Resolution.StokesCount, windows, observation.GivenTemplate?.Portrait);
            var fitter = new PortraitFitter(MeanPortrait.Of(sum), templates);
            bool fitsDispersion = options.Wideband && !DispersionDoubts.IsOneSubband(observation);
            return (templates, fitsDispersion ? fitter.FitWithDispersion() : fitter.FitAtDispersion(0));
        }, context);

    public static PortraitPass Run(PulseObservation observation, Resolution resolution, Fitting fitting, RunContext context)
    {
        double added = 0;
        for (int count = 1; ; count++)
        {
            // What a wrong DM makes a pass warn of no longer holds for the next.
            RunContext held = context.Unheard();
            PortraitPass pass = Once(Redispersed(observation, added), resolution, fitting, held) with { AddedDispersion = added };
            if (count == MostPasses || observation.Piece is not null || !IsFarOff(pass.Fit, observation.ChannelCount))
            {
                Array.ForEach(held.Warnings, context.Warn);
                return pass;
            }

            added += pass.Fit!.Delay.Dispersion;
            pass.Dispose();
            context.Verbose(Invariant($"{observation.Label}: its DM is {added:+0.#####;-0.#####} from the stated one; reading it again."));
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

    /// <summary>Whether the fitted DM takes the pulse out of its windows, or smears the channels of a sub-band enough to bias it.</summary>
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

    private static PortraitPass Once(PulseObservation observation, Resolution resolution, Fitting fitting, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        var sums = new ConventionalSums(observation.PulseCount, observation.BinCount, resolution);
        try
        {
            PulsePass.Result result = new PulsePass(observation, location, null) { Resolution = resolution }.Run(sums.Add, context);
            var subbands = Subbands.Of(observation.Header, resolution.SubbandCount, result.SubbandFrequencies);
            (SubbandTemplates templates, PortraitFit? fit) = fitting(sums.Sum, location.Windows, subbands);
            return new PortraitPass(sums, result.Frame, templates, fit, 0);
        }
        catch
        {
            sums.Dispose();
            throw;
        }
    }

    internal delegate (SubbandTemplates Templates, PortraitFit? Fit) Fitting(PortraitSum sum, PulseWindows windows, Subbands subbands);
}
