using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.StateModels.Description;

/// <summary>A model's portrait, set up for one observation's sub-bands.</summary>
internal sealed class PortraitModel
{
    private readonly bool _fitsDispersion;

    /// <param name="subbands">Null for those that the header gives.</param>
    public PortraitModel(
        ModelPortrait portrait, PulseWindows windows, ObservationHeader header, Subband[]? subbands = null)
    {
        Resolution asked = OptionsOf(portrait).ResolutionFor(header);
        Subbands nominal = Subbands.Of(header, asked.SubbandCount);
        Subbands used = subbands is null ? nominal : nominal with { Parts = subbands };
        Resolution = asked with { SubbandCount = used.Count };
        Templates = new SubbandTemplates(used, Resolution.StokesCount, windows, portrait.Template);
        _fitsDispersion = portrait.Wideband;
    }

    public Resolution Resolution { get; }

    public SubbandTemplates Templates { get; }

    public static FitOptions OptionsOf(ModelPortrait? portrait) =>
        portrait is null ? FitOptions.PhaseOnly : new FitOptions(portrait.Wideband, portrait.Polarization);

    /// <summary>Null if no pulse fits.</summary>
    public PortraitFit? Fit(PortraitSum sum)
    {
        var fitter = new PortraitFitter(MeanPortrait.Of(sum), Templates);
        return _fitsDispersion ? fitter.FitWithDispersion() : fitter.FitAtDispersion(0);
    }
}
