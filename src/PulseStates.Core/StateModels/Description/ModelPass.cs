using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.StateModels.Description;

/// <summary>Sets up the pass that reads an observation for a model, in training and in timing alike.</summary>
internal static class ModelPass
{
    /// <summary>
    /// A piece may be too faint to find the pulse in, and takes the phase that was found in its whole.
    /// </summary>
    public static PulseLocation Locate(PulseObservation observation, PulseWindows windows, RunContext context)
    {
        if (observation.Piece?.Location is not { } known)
        {
            return PulseSurvey.Locate(observation, windows, context);
        }

        TemplateFit fit = TemplateFit.Of(known.Windows.Template, windows.Template);
        int turn = Circular.Index(known.Windows.Turn - (int)Math.Round(fit.Shift), windows.BinCount);
        return known with
        {
            Windows = windows with { Source = observation.Source, Turn = turn },
            Scale = known.Scale * Math.Abs(fit.Scale),
        };
    }

    /// <summary>
    /// A portrait's fit measures each sub-band's amplitude, and so takes the place of the normalization.
    /// </summary>
    public static PulsePass Of(
        PulseObservation observation, PulseLocation location, PortraitModel? portrait, RunContext context)
    {
        PulsePass pass = portrait is null
            ? PulsePass.AsAsked(observation, location, context)
            : new PulsePass(observation, location, null) { Resolution = portrait.Resolution };
        return pass with { Rotations = Rotations.Whole };
    }
}
