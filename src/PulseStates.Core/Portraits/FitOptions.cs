using PulseStates.Core.Reduction;

namespace PulseStates.Core.Portraits;

/// <summary>What is fitted besides the phase. With neither, the band average is fitted with one amplitude.</summary>
/// <param name="Wideband">The DM, and an amplitude in each sub-band.</param>
/// <param name="Polarization">The receiver's Jones matrix in each sub-band.</param>
internal sealed record FitOptions(bool Wideband = false, bool Polarization = false)
{
    /// <summary>
    /// Each sub-band of each row costs a transform, so single pulses get few unless the channels are many.
    /// </summary>
    private const int PulseSubbands = 16, IntegrationSubbands = 32, MostSubbands = 64, ChannelsInSubband = 8;

    /// <summary>A receiver's response can change faster across the band than a profile does.</summary>
    private const int PolarizedSubbands = 128;

    public static FitOptions PhaseOnly { get; } = new();

    /// <summary>Whether the fit is to a portrait and not to the band average.</summary>
    public bool UsesPortrait => Wideband || Polarization;

    /// <summary>The switches of Measure-PulseToa that ask for it, each after a space.</summary>
    public string Switches => (Wideband ? " -Wideband" : "") + (Polarization ? " -Polarization" : "");

    /// <summary>It depends on the set-up alone, so all the parts of an observation have the same.</summary>
    public Resolution ResolutionFor(ObservationHeader header)
    {
        if (!UsesPortrait)
        {
            return Resolution.BandAverage;
        }

        int least = header.IsSinglePulse ? PulseSubbands : IntegrationSubbands;
        int wanted = Math.Clamp(header.ChannelCount / ChannelsInSubband, least, MostSubbands);
        if (Polarization && !header.IsSinglePulse)
        {
            wanted = PolarizedSubbands;
        }

        return new Resolution(Math.Min(wanted, header.ChannelCount), Polarization ? 4 : 1);
    }

    /// <summary>Refuses data or a template that cannot give this fit.</summary>
    public void Check(PulseObservation observation, TemplateSource? template)
    {
        if (!Polarization)
        {
            return;
        }

        Requirements.CheckPolarization(observation);
        if (template?.Portrait?.StokesCount != 4)
        {
            string fault = template is null ? "has no template" : $"its template, {template.Name}, has no polarization";
            throw new PulseStatesException(
                "PolarizationRequired",
                $"{fault}, and -Polarization needs all four Stokes parameters. Make one with New-PulseTemplate.",
                observation.Label);
        }
    }
}
