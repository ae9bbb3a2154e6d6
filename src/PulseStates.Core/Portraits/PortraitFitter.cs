using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Portraits;

/// <summary>
/// Least squares for data_s(b) = M_s·template_s(b − φ − DM·x_s) + noise in each sub-band s. With one sub-band of total
/// intensity it is Taylor's (1992) fit; with many, that of Pennucci, Demorest and Ransom (2014); with four Stokes
/// parameters, van Straten's (2006).
/// </summary>
internal sealed class PortraitFitter(MeanPortrait data, SubbandTemplates templates)
{
    /// <summary>
    /// The S/N that an amplitude, or a Jones matrix, is given on average. With less, its noise would cost
    /// precision.
    /// </summary>
    private const double AmplitudeStrength = 5, JonesStrength = 12;

    /// <summary>Below this S/N the sub-bands can be lined up on noise.</summary>
    private const double DispersionStrength = 10;

    private const int MostSteps = 40;

    /// <summary>A step of this part of the formal error, or of a bin, ends the fit.</summary>
    private const double Settled = 1e-4;

    /// <summary>[subband]: no less than the usual one, since a quiet sub-band may have lost its signal too.</summary>
    private readonly double[] _evenVariances = AtLeastUsual(data);

    private readonly double[] _sweeps = Array.ConvertAll(data.Live, templates.Subbands.Sweep);

    private readonly Harmonics[] _scratch = Harmonics.Zeros(data.StokesCount, data.BinCount);

    /// <summary>
    /// Fits the DM too, unless the sub-bands cannot show one: then it is held at 0. Null if no pulse fits.
    /// </summary>
    public PortraitFit? FitWithDispersion()
    {
        if (_sweeps.Length > 1 && _sweeps.Max() > _sweeps.Min())
        {
            double offset = new DispersionSearch(data, templates, _evenVariances).Find();
            if (Fit(offset, fitsDispersion: true) is { } fit && ShowsDispersion(fit))
            {
                return fit;
            }
        }

        return FitAtDispersion(0);
    }

    /// <summary>Holds the DM at an offset in pc/cm³. Null if no pulse fits.</summary>
    /// <param name="near">A shift at the band's centre that is known to within a quarter of a turn.</param>
    public PortraitFit? FitAtDispersion(double offset, double? near = null) => Fit(offset, fitsDispersion: false, near);

    private static double[] AtLeastUsual(MeanPortrait data)
    {
        double usual = Robust.Median(data.Live.Select(subband => data.Variances[subband]));
        return Array.ConvertAll(data.Variances, variance => Math.Max(variance, usual));
    }

    private PortraitFit? Fit(double offset, bool fitsDispersion, double? near = null)
    {
        if (data.Live.Length == 0)
        {
            return null;
        }

        (double shift, double strength) = FindPhase(offset, near);
        var start = new Delay(shift, offset);
        int groupCount = GroupCount(strength, start);
        double[] variances = groupCount < data.Live.Length ? _evenVariances : data.Variances;
        ResponseGroup[] groups = Group(groupCount, variances);
        return Refine(start, groups, fitsDispersion) is { } delay
            ? new PortraitFit(data, templates, variances, groups, delay, fitsDispersion)
            : null;
    }

    /// <summary>The shift and S/N of the total intensity, dedispersed and summed over the band.</summary>
    private (double Shift, double Strength) FindPhase(double offset, double? near)
    {
        var profile = new Harmonics(data.BinCount);
        var template = new Harmonics(data.BinCount);
        double total = data.Live.Sum(subband => 1 / _evenVariances[subband]);
        foreach (int subband in data.Live)
        {
            double share = 1 / (_evenVariances[subband] * total);
            double delay = offset * templates.Subbands.Sweep(subband);
            profile.Add(_scratch[0].Set(data.Profiles[subband][0]).Delay(-delay), share);
            template.Add(templates.Profiles[subband][0], share);
        }

        TemplateFit fit = TemplateFit.Of(profile.ToProfile(), template.ToProfile(), near);
        return (fit.Shift, fit.SignalToNoise(1 / Math.Sqrt(total)));
    }

    /// <summary>
    /// As many as the S/N affords, or more where the response plainly changes faster across the band.
    /// </summary>
    private int GroupCount(double strength, Delay delay)
    {
        double needed = data.StokesCount == 1 ? AmplitudeStrength : JonesStrength;
        List<int> counts = [(int)Math.Clamp(Math.Pow(strength / needed, 2), 1, data.Live.Length)];
        while (counts[^1] < data.Live.Length)
        {
            counts.Add(Math.Min(2 * counts[^1], data.Live.Length));
        }

        return counts.Count == 1 ? counts[0] : counts.MaxBy(count => Evidence(count, delay));
    }

    /// <summary>
    /// Akaike's criterion: the χ² that so many responses explain, less 2 for each of their parameters.
    /// </summary>
    private double Evidence(int groupCount, Delay delay)
    {
        ResponseGroup[] groups = Group(groupCount, _evenVariances);
        Array.ForEach(groups, group => group.FitResponse(delay, _scratch));
        return groups.Sum(group => group.Explained - 2 * group.ParameterCount);
    }

    private ResponseGroup[] Group(int count, double[] variances)
    {
        var groups = new ResponseGroup[count];
        for (int group = 0; group < count; group++)
        {
            int first = EvenParts.Start(group, count, data.Live.Length);
            int end = EvenParts.Start(group + 1, count, data.Live.Length);
            groups[group] = new ResponseGroup(data.Live[first..end], data, templates, variances);
        }

        return groups;
    }

    /// <summary>
    /// Newton's method on the delay, with the responses fitted anew at each step. Null if there is no minimum.
    /// </summary>
    private Delay? Refine(Delay delay, ResponseGroup[] groups, bool fitsDispersion)
    {
        for (int count = 1; ; count++)
        {
            Array.ForEach(groups, group => group.FitResponse(delay, _scratch));
            Information curvature = PortraitFit.CurvatureOf(groups, fitsDispersion);
            if (!curvature.IsPositive(fitsDispersion))
            {
                return null;
            }

            double phaseScore = groups.Sum(group => group.Scores().Phase);
            double dispersionScore = groups.Sum(group => group.Scores().Dispersion);
            Delay step = curvature.Solve(phaseScore, dispersionScore, fitsDispersion);
            double largestMove = _sweeps.Max(sweep => Math.Abs(step.At(sweep)));
            if (largestMove < Settled * Math.Min(1, 1 / Math.Sqrt(curvature.Phase)) || count == MostSteps)
            {
                return delay;
            }

            delay += Math.Min(1, templates.Width / 2 / largestMove) * step;
        }
    }

    /// <summary>Whether the DM is known well enough for χ² to be a parabola within its error.</summary>
    private bool ShowsDispersion(PortraitFit fit)
    {
        double errorAcrossBand = fit.FormalDispersionError * (_sweeps.Max() - _sweeps.Min());
        return fit.SignalToNoise >= DispersionStrength && errorAcrossBand < templates.Width;
    }
}
