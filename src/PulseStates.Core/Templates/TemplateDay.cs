using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Core.Templates;

/// <summary>
/// One observation's mean pulse in sub-bands, with the template's bin count and the file's own bin 0.
/// </summary>
/// <param name="Index">Its place among the observations.</param>
internal sealed record TemplateDay(int Index, PulseObservation Observation, Subbands Subbands, MeanPortrait Mean)
{
    /// <summary>A fainter pulse could be lined up on noise.</summary>
    public const double LeastSignalToNoise = 7;

    /// <summary>Its total intensity over the band, lined up in DM.</summary>
    public required ProfileSum Band { get; init; }

    public required double SignalToNoise { get; init; }

    /// <summary>The DM in pc/cm³ that was taken out.</summary>
    public required double DispersionMeasure { get; init; }

    /// <summary>Seconds of data.</summary>
    public required double Duration { get; init; }

    public int PulseCount => Band.PulseCount;

    /// <summary>In proportion to the number of rotations in it, as far as that is known.</summary>
    public double Length => Duration > 0 ? Duration : PulseCount;

    public static TemplateDay Read(int index, PulseObservation observation, TemplateGrid grid, RunContext context)
    {
        Resolution resolution = grid.ResolutionOf(observation.Header);
        using var pass = PortraitPass.Run(observation, new FitOptions(Wideband: true), resolution, context);
        PortraitSum sum = pass.Sums.Sum;
        if (pass.Fit is not { } fit)
        {
            throw sum.PulseCount == 0
                ? Requirements.LiveData(observation)
                : new PulseStatesException("NoSignal", "shows no pulse.", observation.Label);
        }

        ProfileSum ToGrid(ProfileSum part) => Regrid(part, pass.Templates.Windows.Turn, grid.BinCount);
        ProfileSum[][] parts = Array.ConvertAll(sum.Parts, subband => Array.ConvertAll(subband, ToGrid));
        double binsPerSecond = fit.Subbands.BinsPerSecond * grid.BinCount / observation.BinCount;
        Subbands subbands = fit.Subbands with { BinsPerSecond = binsPerSecond };
        return new TemplateDay(index, observation, subbands, MeanPortrait.Of(new PortraitSum { Parts = parts }))
        {
            Band = ToGrid(BandCollapser.Total(fit, sum.PulseCount)),
            SignalToNoise = fit.SignalToNoise,
            DispersionMeasure = (observation.DispersionMeasure ?? 0) + pass.AddedDispersion,
            Duration = pass.Frame.Duration,
        };
    }

    /// <summary>
    /// Undoes the pass's turn and changes the bin count. Narrower bins have more noise for the same harmonics.
    /// </summary>
    private static ProfileSum Regrid(ProfileSum part, int turn, int binCount) => new()
    {
        Sum = TemplateResampler.To(Circular.Turn(part.Sum, -turn), binCount),
        Weight = part.Weight,
        Variance = part.Variance * binCount / part.Sum.Length,
        PulseCount = part.PulseCount,
    };
}
