using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Errors;

namespace PulseStates.Core.Timing;

/// <summary>Conventional timing: the template is fitted to the mean of all pulses.</summary>
internal static class ConventionalTimer
{
    public const string NoTemplate =
        "its template was made from its own pulses, so its arrival time cannot be compared with another observation's to within its error. Pass -Template to Import-PulseArchive.";

    /// <summary>In one pass and constant memory.</summary>
    public static PulseToa Measure(PulseObservation observation, RunContext context)
    {
        ToaBuilder.CheckPeriod(observation);
        if (observation.Template is null)
        {
            context.Warn($"{observation.Label}: {NoTemplate}");
        }

        PulseLocation location = PulseSurvey.Locate(observation, context);
        using var sums = new ConventionalSums(observation.PulseCount, observation.BinCount);
        TimingFrame frame = new PulsePass(observation, location, null).Run(sums.Add, context).Frame;
        return Measure(observation, location.Windows, frame, sums, context);
    }

    public static PulseToa Measure(PulseObservation observation, PulseWindows windows, TimingFrame frame, ConventionalSums sums, RunContext context)
    {
        if (sums.Total.PulseCount == 0)
        {
            throw Requirements.LiveData(observation);
        }

        TemplateFit fit = FitDoubts.Fit(sums.Total, windows, observation.Label, context);
        double refitError = FitDoubts.Refit(sums.Groups(), sums.Total, fit, windows, observation, context);
        OffsetEstimate estimate = sums.Estimate(fit, windows.Template) with { RefitError = refitError };
        ToaBuilder.CheckOffPulse(observation, windows, sums.Total, context);
        return new ToaBuilder(observation.Header, windows, frame).Build(estimate, fit, sums.Total) with
        {
            Name = observation.Name,
            Template = observation.Template,
            Warnings = [.. observation.Warnings.Union(context.Warnings)],
            Observation = observation,
            Commands = [.. observation.Commands, "Measure-PulseToa"],
        };
    }
}
