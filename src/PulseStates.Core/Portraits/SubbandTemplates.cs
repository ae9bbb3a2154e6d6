using PulseStates.Core.Profiles;

namespace PulseStates.Core.Portraits;

/// <summary>The model of a fit: a template for each of the data's sub-bands, with the data's bins and turn.</summary>
internal sealed class SubbandTemplates
{
    /// <summary>
    /// A channel of a portrait whose correlation with the band average is less than this holds no pulse.
    /// </summary>
    private const double LeastLikeness = 0.2;

    private ProfileDenoiser? _denoiser;

    /// <param name="windows">
    /// Their template is the reference's total intensity, and their TemplateTurn turns the portrait.
    /// </param>
    /// <param name="portrait">
    /// Null to use that template in every sub-band; it must have as many Stokes parameters.
    /// </param>
    /// <param name="smoothsNoisy">Whether to measure each sub-band's noise, and smooth those that have much.</param>
    public SubbandTemplates(
        Subbands subbands, int stokesCount, PulseWindows windows, Portrait? portrait, bool smoothsNoisy = false)
    {
        Subbands = subbands;
        Windows = windows;
        PortraitSampler? sampler = portrait is null ? null : new PortraitSampler(portrait);
        Reference = sampler is null ? new Harmonics[1] : Adapt(sampler.BandAverage(), stokesCount);
        Harmonics intensity = Harmonics.Of(windows.Template);
        if (sampler is not null)
        {
            ScaleOnto(intensity, Reference);
        }

        Reference[0] = intensity;
        Width = intensity.Width;

        Profiles = Array.ConvertAll(subbands.Parts, subband => sampler is null ? Reference : Sample(sampler, subband));
        Noise = new PortraitNoise[Profiles.Length];
        for (int subband = 0; smoothsNoisy && subband < Profiles.Length; subband++)
        {
            SmoothIfNoisy(subband);
        }

        Harmonics[] scratch = Harmonics.Zeros(Reference.Length, windows.BinCount);
        Autocorrelations = Array.ConvertAll(Profiles, template => Correlation.At(0, template, template, scratch));
    }

    public Subbands Subbands { get; }

    public PulseWindows Windows { get; }

    /// <summary>[Stokes]: the band average, which depends neither on the sub-bands nor on the scintles.</summary>
    public Harmonics[] Reference { get; }

    /// <summary>
    /// [subband][Stokes], each scaled so that its total intensity holds the reference's exactly once.
    /// </summary>
    public Harmonics[][] Profiles { get; }

    /// <summary>[subband].</summary>
    public Correlation[] Autocorrelations { get; }

    /// <summary>[subband], before any smoothing; zeros if none was asked for.</summary>
    public PortraitNoise[] Noise { get; }

    /// <summary>The reference's, in bins.</summary>
    public double Width { get; }

    /// <summary>The simplest case: one total-intensity template for the band average.</summary>
    public static SubbandTemplates BandAverage(ObservationHeader header, PulseWindows windows) =>
        new(Subbands.Of(header, 1), 1, windows, null);

    /// <summary>[bin]: a profile of this model, made later by some bins, with its off-pulse mean at 0.</summary>
    public double[] ToProfile(Harmonics harmonics, double delay = 0)
    {
        double[] profile = harmonics.Delayed(delay).ToProfile();
        return Baseline.In(profile, Windows.OffPulse).RemoveFrom(profile);
    }

    /// <summary>False, and nothing is changed, if the profiles are not like the reference.</summary>
    private static bool ScaleOnto(Harmonics reference, Harmonics[] profiles)
    {
        double overlap = profiles[0].Dot(reference);
        if (!(overlap > LeastLikeness * Math.Sqrt(profiles[0].Power * reference.Power)))
        {
            return false;
        }

        Array.ForEach(profiles, profile => profile.Scale(reference.Power / overlap));
        return true;
    }

    /// <summary>Q, U and V are taken to have the noise of I.</summary>
    private void SmoothIfNoisy(int subband)
    {
        var noise = PortraitNoise.Of(Profiles[subband][0], Windows.OffPulse);
        Noise[subband] = noise;
        if (noise.Share > PortraitNoise.Noisy)
        {
            _denoiser ??= new ProfileDenoiser(Windows.BinCount);
            Harmonics Smooth(Harmonics profile) => Harmonics.Of(_denoiser.Denoise(profile.ToProfile(), noise.Variance));
            Harmonics[] smooth = Array.ConvertAll(Profiles[subband], Smooth);
            Profiles[subband] = ScaleOnto(Reference[0], smooth) ? smooth : Reference;
        }
    }

    private Harmonics[] Sample(PortraitSampler sampler, Subband subband)
    {
        Harmonics[] profiles = Adapt(sampler.In(subband), Reference.Length);
        return ScaleOnto(Reference[0], profiles) ? profiles : Reference;
    }

    private Harmonics[] Adapt(double[][] profiles, int stokesCount) => Array.ConvertAll(profiles[..stokesCount], Adapt);

    private Harmonics Adapt(double[] profile) =>
        Harmonics.Of(TemplateResampler.To(profile, Windows.BinCount)).Delay(Windows.TemplateTurn);
}
