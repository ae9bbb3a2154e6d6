using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Templates;

/// <summary>Chooses the two constants that lining up the days leaves free: the template's phase and its DM.</summary>
internal static class Fiducial
{
    /// <summary>Of a turn: days whose phases scatter by less than this were folded with one ephemeris.</summary>
    private const double InPhase = 1.0 / 16;

    /// <summary>
    /// The delay to give the stack. A template that the observations came with keeps its phase, and a portrait its
    /// DM.
    /// </summary>
    /// <param name="days">Those that have weight.</param>
    public static Delay Of(NoisyPortrait stack, Contribution[] days, RunContext context)
    {
        var given = days.Select(day => day.Observation.GivenTemplate).OfType<TemplateSource>().FirstOrDefault();
        if (given?.Portrait?.ChannelCount > 1 && Offset(stack, given) is { } fromPortrait)
        {
            return -1 * fromPortrait;
        }

        var sweep = new Delay(0, StatedDispersion(stack, days, context));
        NoisyPortrait swept = stack.Delayed(sweep);
        if (given is not null && Offset(swept, given with { Portrait = null }) is { } fromProfile)
        {
            return sweep + -1 * fromProfile;
        }

        return sweep with { Shift = FoldedPhase(days, stack.Profiles.BinCount) ?? CentringShift(swept) };
    }

    /// <summary>How much later the stack is than a template: in DM too, if that has a portrait.</summary>
    private static Delay? Offset(NoisyPortrait stack, TemplateSource template)
    {
        PulseWindows windows = WindowFinder.Find(TemplateResampler.To(template.Intensity, stack.Profiles.BinCount));
        var templates = new SubbandTemplates(stack.Channels, 1, windows, template.Portrait);

        // Equal weights make it the fit of the band average, which is the template's Intensity.
        MeanPortrait intensity = stack.Profiles.Intensity();
        double usual = Robust.Median(intensity.Variances);
        double[] even = Array.ConvertAll(intensity.Variances, _ => usual);
        var fitter = new PortraitFitter(intensity with { Variances = even }, templates);
        PortraitFit? fit = template.Portrait is not null ? fitter.FitWithDispersion() : fitter.FitAtDispersion(0);
        return fit?.Delay + new Delay(windows.TemplateTurn, 0);
    }

    /// <summary>
    /// The sweep that the usual day has at its stated DM. Giving it back keeps the profile's own change across the band
    /// from passing for DM; but a sweep that smears the pulse is a wrong DM, and stays out.
    /// </summary>
    private static double StatedDispersion(NoisyPortrait stack, Contribution[] days, RunContext context)
    {
        double? OffsetOf(Contribution day) => day.DispersionMeasure - (day.Observation.DispersionMeasure ?? 0);
        double[] offsets = [.. days.Select(OffsetOf).OfType<double>()];
        double offset = offsets.Length > 0 ? Robust.Median(offsets) : 0;
        double sweep = Math.Abs(offset * (stack.Channels.Sweep(0) - stack.Channels.Sweep(stack.Channels.Count - 1)));
        if (sweep < Harmonics.Of(BandAverage(stack)).Width)
        {
            return offset;
        }

        context.Warn(
            Invariant($"{days[0].Observation.Label}: the observations line up at a DM {offset:+0.####;-0.####} pc/cm³ ")
            + "from the stated one, and the template is made for that. "
            + "Time them with -Wideband, or import them with -DispersionMeasure.");
        return 0;
    }

    /// <summary>
    /// The median shift of days that share a clock, which makes their offsets small; null if they do not.
    /// </summary>
    private static double? FoldedPhase(Contribution[] days, int binCount)
    {
        double angle = 2 * Math.PI / binCount;
        double sines = days.Sum(day => Math.Sin(angle * day.Shift));
        double cosines = days.Sum(day => Math.Cos(angle * day.Shift));
        double rough = Math.Atan2(sines, cosines) / angle;
        double[] offsets = Array.ConvertAll(days, day => Circular.Nearest(day.Shift - rough, binCount));
        return Robust.Median(offsets.Select(Math.Abs)) < InPhase * binCount ? rough + Robust.Median(offsets) : null;
    }

    /// <summary>That which puts the peak at the middle bin.</summary>
    private static double CentringShift(NoisyPortrait stack)
    {
        const int Fine = 64;
        int peak = TensorPrimitives.IndexOfMax<double>(Harmonics.Of(BandAverage(stack)).ToProfile(Fine));
        return stack.Profiles.BinCount / 2 - (double)peak / Fine;
    }

    /// <summary>[bin]: the total intensity by the channels' weights, denoised.</summary>
    private static double[] BandAverage(NoisyPortrait stack)
    {
        MeanPortrait profiles = stack.Profiles;
        double variance = 1 / profiles.Variances.Sum(channel => 1 / channel);
        var mean = new Harmonics(profiles.BinCount);
        foreach (int channel in profiles.Live)
        {
            mean.Add(profiles.Profiles[channel][0], variance / profiles.Variances[channel]);
        }

        return new ProfileDenoiser(profiles.BinCount).Denoise(mean.ToProfile(), variance);
    }
}
