using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Errors;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Core.Timing;

/// <summary>Conventional timing: the template is fitted to the mean of all pulses, in one pass and constant memory.</summary>
internal static class ConventionalTimer
{
    public const string NoTemplate = "its template was made from its own pulses, so its arrival time cannot be compared "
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

        PulseToa toa = options.UsesPortrait ? TimeSubbands(observation, options, context) : TimeBandAverage(observation, context);
        return Signed(toa, observation, options, context);
    }

    /// <summary>From band-averaged sums that another pass has made.</summary>
    public static PulseToa Measure(
        PulseObservation observation, PulseWindows windows, TimingFrame frame, ConventionalSums sums, RunContext context)
    {
        var templates = SubbandTemplates.BandAverage(observation.Header, windows);
        PortraitFit? found = new PortraitFitter(MeanPortrait.Of(sums.Sum), templates).FitAtDispersion(0);
        Measurement measured = Measurement.Of(found, sums, observation, context);
        ToaBuilder.CheckOffPulse(observation, windows, sums.Total, context);
        PulseToa toa = new ToaBuilder(observation.Header, windows, frame).Build(measured.Estimate.Shift, measured.Match, measured.Total);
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

        TimingFrame frame = new PulsePass(observation, location, null) { Resolution = drift.Resolution }.Run(Add, context).Frame;
        PulseToa toa = Measure(observation, location.Windows, frame, sums, context);
        Warn(drift.Doubt(toa, location.Windows), observation, context);
        return toa;
    }

    private static PulseToa TimeSubbands(PulseObservation observation, FitOptions options, RunContext context)
    {
        using var pass = PortraitPass.Run(observation, options, context);
        Measurement measured = Measurement.Of(pass.Fit, pass.Sums, observation, context);
        PortraitDoubts.Check(observation, measured.Fit, context);
        if (options.Wideband && !DispersionDoubts.IsOneSubband(observation))
        {
            Warn(DispersionDoubts.Of(observation.Header, measured.Fit, measured.Estimate), observation, context);
        }

        var builder = new ToaBuilder(observation.Header, pass.Templates.Windows, pass.Frame) { AddedDispersion = pass.AddedDispersion };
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
    private static PulseToa Signed(PulseToa toa, PulseObservation observation, FitOptions options, RunContext context) => toa with
    {
        Name = observation.Name,
        Template = observation.Template,
        Warnings = [.. observation.Warnings.Union(context.Warnings)],
        Observation = observation,
        Commands = [.. observation.Commands, "Measure-PulseToa" + options.Switches],
    };

    /// <summary>A fit of any resolution with its measured errors.</summary>
    /// <param name="Total">The band's total intensity, whose <paramref name="Match"/> to the template shows doubts of the fit.</param>
    private sealed record Measurement(PortraitFit Fit, PortraitEstimate Estimate, ProfileSum Total, TemplateFit Match)
    {
        public static Measurement Of(PortraitFit? fit, ConventionalSums sums, PulseObservation observation, RunContext context)
        {
            int rowCount = sums.Sum.PulseCount;
            if (rowCount == 0)
            {
                throw Requirements.LiveData(observation);
            }

            if (fit is null)
            {
                throw new PulseStatesException("NoSignal", "has a mean profile that the template does not fit at any phase.", observation.Label);
            }

            bool isBandAverage = sums.Resolution == Resolution.BandAverage;
            ProfileSum total = isBandAverage ? sums.Total : BandCollapser.Total(fit, rowCount);
            BlockProfiles groups = isBandAverage ? sums.Groups() : sums.Groups(fit);
            TemplateFit match = FitDoubts.Fit(total, fit.Templates.Windows, observation.Label, context);
            double refitError = FitDoubts.Refit(groups, total, match, fit.Templates.Windows, observation, context);

            Pull[] pulls = rowCount >= OffsetEstimate.LeastBlocks ? sums.Pulls(fit) : [];
            var estimate = PortraitEstimate.Measure(fit, pulls, rowCount);
            return new Measurement(fit, estimate with { Shift = estimate.Shift with { RefitError = refitError } }, total, match);
        }
    }
}
