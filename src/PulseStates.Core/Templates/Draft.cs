using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Templates;

/// <summary>
/// The template so far, which the days are lined up on. Its Windows turn it to put the peak at the middle bin.
/// </summary>
internal sealed record Draft(Portrait Portrait, PulseWindows Windows)
{
    /// <summary>The brightest days, among which the most typical is sought.</summary>
    private const int Candidates = 8;

    public static Draft Of(NoisyPortrait noisy)
    {
        Portrait smooth = PortraitSmoother.Smooth(noisy);
        double[] intensity = new PortraitSampler(smooth).BandAverage()[0];
        bool hasPulse = intensity.Max() > intensity.Min();
        return hasPulse ? new Draft(smooth, WindowFinder.Find(intensity)) : throw TemplateBuilder.NoPulse();
    }

    /// <summary>The first draft: one day, which is bright and like most others, with its own receiver.</summary>
    public static Draft Start(IReadOnlyList<TemplateDay> days)
    {
        TemplateDay anchor = Anchor(days);
        var flat = new SubbandTemplates(anchor.Subbands, 1, WindowFinder.Find(anchor.Band.Mean()), null);
        var fitter = new PortraitFitter(anchor.Mean.Intensity(), flat);
        PortraitFit fit = fitter.FitWithDispersion() ?? throw TemplateBuilder.NoPulse();

        Harmonics[] Aligned(int subband) => Array.ConvertAll(
            anchor.Mean.Profiles[subband],
            profile => profile.Delayed(-fit.DelayOf(subband)).Scale(1 / fit.Responses[subband].Gain));

        double[] variances = [.. fit.Responses.Select((_, subband) => 1 / fit.CalibratedWeight(subband))];
        return Of(NoisyPortrait.Of(anchor.Subbands, variances, Aligned));
    }

    public SubbandTemplates In(Subbands subbands) => new(subbands, Portrait.StokesCount, Windows, Portrait);

    private static TemplateDay Anchor(IReadOnlyList<TemplateDay> days)
    {
        // Two days cannot tell which of them is typical.
        TemplateDay[] brightest = [.. days.OrderByDescending(day => day.SignalToNoise).Take(Candidates)];
        return days.Count > 2 ? brightest.MaxBy(day => Typicality(day, days))! : brightest[0];
    }

    /// <summary>The median of a day's correlation coefficients with the others, each at its best shift.</summary>
    private static double Typicality(TemplateDay day, IReadOnlyList<TemplateDay> days)
    {
        double[] profile = day.Band.Mean();
        double Likeness(TemplateDay other)
        {
            TemplateFit fit = TemplateFit.Of(other.Band.Mean(), profile);
            return fit.Scale * fit.Norm / Math.Sqrt(Harmonics.Of(other.Band.Mean()).Power);
        }

        return Robust.Median(days.Where(other => other.Index != day.Index).Select(Likeness));
    }
}
