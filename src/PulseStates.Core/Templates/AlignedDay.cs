using PulseStates.Core.Portraits;

namespace PulseStates.Core.Templates;

/// <summary>A day fitted to a draft. Variances are for one bin, in the draft's units.</summary>
internal sealed class AlignedDay
{
    /// <summary>
    /// Harmonics beyond this many times the pulse's rms harmonic hold noise, which would hide a misfit.
    /// </summary>
    private const double Reach = 3;

    private const int LeastHarmonics = 8;

    private readonly int _lastHarmonic;

    private AlignedDay(TemplateDay day, PortraitFit fit)
    {
        Day = day;
        Fit = fit;
        Noise = 1 / fit.Lit.Sum(fit.CalibratedWeight);

        double rmsHarmonic = fit.Data.BinCount / (2 * Math.PI * fit.Templates.Width);
        int wanted = Math.Max(LeastHarmonics, (int)(Reach * rmsHarmonic));
        _lastHarmonic = Math.Min(wanted, fit.Templates.Reference[0].Count);
        Deviation = VarianceOf(BandResidual());
    }

    public TemplateDay Day { get; }

    public PortraitFit Fit { get; }

    /// <summary>The variance of the noise in its mean over the band.</summary>
    public double Noise { get; }

    /// <summary>The variance of that mean about the draft: the noise, and its own change of shape.</summary>
    public double Deviation { get; }

    /// <summary>Null if the draft does not show in it.</summary>
    public static AlignedDay? Of(TemplateDay day, Draft draft)
    {
        PortraitFit? fit = new PortraitFitter(day.Mean, draft.In(day.Subbands)).FitWithDispersion();
        return fit?.SignalToNoise >= TemplateDay.LeastSignalToNoise ? new AlignedDay(day, fit) : null;
    }

    /// <summary>[Stokes]: a sub-band with its delay and response undone, less the draft.</summary>
    public Harmonics[] Residual(int subband) =>
        [.. Enumerable.Range(0, Fit.Data.StokesCount).Select(stokes => Fit.Residual(subband, stokes))];

    /// <summary>That of white noise which has the same power in the pulse's harmonics.</summary>
    public double VarianceOf(Harmonics[] residual) =>
        residual.Average(profile => profile.PowerUpTo(_lastHarmonic)) / (2 * _lastHarmonic);

    private Harmonics[] BandResidual()
    {
        Harmonics[] band = Harmonics.Zeros(Fit.Data.StokesCount, Fit.Data.BinCount);
        foreach (int subband in Fit.Lit)
        {
            foreach ((Harmonics sum, Harmonics residual) in band.Zip(Residual(subband)))
            {
                sum.Add(residual, Noise * Fit.CalibratedWeight(subband));
            }
        }

        return band;
    }
}
