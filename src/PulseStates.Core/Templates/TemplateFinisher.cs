using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Templates;

/// <summary>Turns the final stack into what a user gets.</summary>
internal static class TemplateFinisher
{
    /// <summary>Below this S/N a template's own noise shows in the arrival times of data that were in it.</summary>
    private const double Faint = 50;

    /// <param name="days">Every observation, in the order in which they came.</param>
    public static PulseTemplate Finish(NoisyPortrait stack, TemplateGrid grid, Contribution[] days, RunContext context)
    {
        Contribution[] used = Array.FindAll(days, day => day.Weight > 0);
        Delay fiducial = Fiducial.Of(stack, used, context);
        stack = stack.Delayed(fiducial);
        double signalToNoise = Math.Sqrt(used.Sum(day => day.SignalToNoise * day.SignalToNoise));
        if (signalToNoise < Faint)
        {
            context.Warn(
                Invariant($"{used[0].Observation.Label}: the template has an S/N of only {signalToNoise:0}, ")
                + "so it lacks fine detail, and its noise biases the arrival times of the observations in it.");
        }

        Portrait smooth = PortraitSmoother.Smooth(stack);
        Func<Portrait, Portrait> normalize = Normalizer(smooth);
        Portrait portrait = normalize(smooth);
        string name = grid.Usual.Source.Length > 0 ? $"{grid.Usual.Source}.template" : "template";
        var content = new TemplateSource(name, new PortraitSampler(portrait).BandAverage()[0])
        {
            Portrait = portrait is { ChannelCount: 1, StokesCount: 1 } ? null : portrait,
        };

        double weight = used.Sum(day => day.Weight);
        return new PulseTemplate(content, HeaderOf(stack.Channels, grid, used, fiducial))
        {
            Unsmoothed = normalize(stack.ToPortrait()),
            ObservationCount = used.Length,
            PulseCount = used.Sum(day => (long)day.PulseCount),
            Duration = used.Sum(day => day.Duration),
            SignalToNoise = signalToNoise,
            Observations = [.. days.Select(day => InputOf(day, weight, fiducial))],
            Warnings = [.. days.SelectMany(day => day.Observation.Warnings).Union(context.Warnings)],
        };
    }

    /// <summary>
    /// What takes out each profile's baseline, and gives the smooth portrait's band average a peak of 1.
    /// </summary>
    private static Func<Portrait, Portrait> Normalizer(Portrait smooth)
    {
        double[] intensity = new PortraitSampler(smooth).BandAverage()[0];
        PulseWindows windows = WindowFinder.Find(intensity);
        int offPulseStart = windows.OffPulse.Start - windows.TemplateTurn;
        var offPulse = new PhaseWindow(offPulseStart, windows.OffPulse.Length, intensity.Length);
        double peak = windows.Template.Max();

        double[] OfProfile(double[] profile) =>
            Array.ConvertAll(Baseline.In(profile, offPulse).RemoveFrom(profile), value => value / peak);

        double[][] OfChannel(double[][] channel) => Array.ConvertAll(channel, OfProfile);
        return portrait => portrait with { Profiles = Array.ConvertAll(portrait.Profiles, OfChannel) };
    }

    private static PulseTemplateInput InputOf(Contribution day, double totalWeight, Delay fiducial) => new()
    {
        Name = day.Observation.Name,
        Weight = day.Weight / totalWeight,
        SignalToNoise = day.SignalToNoise,
        Misfit = day.Misfit,
        DispersionMeasure = day.DispersionMeasure - fiducial.Dispersion,
    };

    private static ObservationHeader HeaderOf(Subbands channels, TemplateGrid grid, Contribution[] days, Delay fiducial)
    {
        double[] measures = [.. days.Select(day => day.DispersionMeasure - fiducial.Dispersion).OfType<double>()];
        double[] frequencies = Array.ConvertAll(channels.Parts, channel => channel.Frequency);
        return grid.Usual with
        {
            Format = "template",
            PulseCount = 1,
            RowDuration = days.Sum(day => day.Duration),
            RowLayout = RowLayout.Aligned,
            Frequencies = frequencies,
            Bandwidth = channels.Centre > 0 ? channels[^1].High - channels[0].Low : grid.Usual.Bandwidth,
            ReferenceFrequency = grid.Usual.ReferenceFrequency > 0 ? grid.Usual.ReferenceFrequency : channels.Centre,
            DispersionMeasure = measures.Length > 0 ? Robust.Median(measures) : grid.Usual.DispersionMeasure,
            IsDedispersed = true,
            HasPolarization = grid.HasPolarization,
            IsFaradayCorrected = true,
        };
    }
}
