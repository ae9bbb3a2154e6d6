using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Core.Timing;

/// <summary>
/// Conventional timing: the template is fitted to the mean of all pulses, in one pass and constant memory.
/// </summary>
internal static class ConventionalTimer
{
    public const string NoTemplate =
        "its template was made from its own pulses, so its arrival time cannot be compared "
        + "with another observation's to within its error. Pass -Template to Import-PulseArchive.";

    public static PulseToa Measure(PulseObservation observation, RunContext context) =>
        Measure(observation, FitOptions.PhaseOnly, context);

    public static PulseToa Measure(PulseObservation observation, FitOptions options, RunContext context)
    {
        ToaBuilder.CheckPeriod(observation);
        options.Check(observation, observation.GivenTemplate);
        if (observation.Template is null)
        {
            context.Warn($"{observation.Label}: {NoTemplate}");
        }

        PulseToa toa = options.UsesPortrait
            ? TimeSubbands(observation, options, context)
            : TimeBandAverage(observation, context);
        return Signed(toa, observation, options, context);
    }

    /// <summary>From band-averaged sums that another pass has made.</summary>
    public static PulseToa Measure(
        PulseObservation observation,
        PulseWindows windows,
        TimingFrame frame,
        ConventionalSums sums,
        RunContext context)
    {
        var templates = SubbandTemplates.BandAverage(observation.Header, windows);
        PortraitFit? found = new PortraitFitter(MeanPortrait.Of(sums.Sum), templates).FitAtDispersion(0);
        var measured = MeasuredFit.Of(found, sums, observation, context);
        var builder = new ToaBuilder(observation.Header, windows, frame);
        PulseToa toa = builder.Build(measured.Estimate.Shift, measured.Match, measured.Total);
        return Signed(toa, observation, FitOptions.PhaseOnly, context);
    }

    private static PulseToa TimeBandAverage(PulseObservation observation, RunContext context)
    {
        PulseLocation location = PulseSurvey.Locate(observation, context);
        using var sums = new ConventionalSums(observation.PulseCount, observation.BinCount);
        var drift = new BandDrift(observation.Header);
        void Add(PulseBatch batch)
        {
            sums.Add(batch);
            drift.Add(batch);
        }

        var pass = new PulsePass(observation, location, null) { Resolution = drift.Resolution };
        TimingFrame frame = pass.Run(Add, context).Frame;
        PulseToa toa = Measure(observation, location.Windows, frame, sums, context);
        Warn(drift.Doubt(toa, location.Windows), observation, context);
        return toa;
    }

    private static PulseToa TimeSubbands(PulseObservation observation, FitOptions options, RunContext context)
    {
        using var pass = PortraitPass.Run(observation, options, context);
        var measured = MeasuredFit.Of(pass.Fit, pass.Sums, observation, context);
        PortraitDoubts.Check(observation, measured.Fit, context);
        if (options.Wideband && !DispersionDoubts.IsOneSubband(observation))
        {
            Warn(DispersionDoubts.Of(observation.Header, measured.Fit, measured.Estimate), observation, context);
        }

        var builder = new ToaBuilder(observation.Header, pass.Templates.Windows, pass.Frame)
        {
            AddedDispersion = pass.AddedDispersion,
        };
        return builder.Build(measured.Fit, measured.Estimate, measured.Match, measured.Total);
    }

    private static void Warn(string? doubt, PulseObservation observation, RunContext context)
    {
        if (doubt is not null)
        {
            context.Warn($"{observation.Label}: {doubt}");
        }
    }

    /// <summary>With where it came from, and all that was doubted on the way.</summary>
    private static PulseToa Signed(PulseToa toa, PulseObservation observation, FitOptions options, RunContext context)
    {
        return toa with
        {
            Name = observation.Name,
            Template = observation.Template,
            Warnings = [.. observation.Warnings.Union(context.Warnings)],
            Observation = observation,
            Commands = [.. observation.Commands, "Measure-PulseToa" + options.Switches],
        };
    }
}
