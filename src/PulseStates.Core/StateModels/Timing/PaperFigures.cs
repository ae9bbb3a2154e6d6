using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.Timing;

namespace PulseStates.Core.StateModels.Timing;

/// <summary>The paper's timing of a model's states: each against its own template, then their 1/σ² mean.</summary>
internal static class PaperFigures
{
    /// <summary>
    /// A result that holds only those figures. Its offsets are counted from that of all the states' pulses together.
    /// </summary>
    public static ClusterToa Of(PulseStateModel model, StateSums sums, ToaBuilder builder)
    {
        double shift = TemplateFit.Of(sums.Total().Mean(), builder.Windows.Template).Shift;
        ClusterTiming[] states = [.. model.States.Zip(sums.States, (state, sum) => Time(state, sum, builder, shift))];
        return ClusterFit.Combine(new PulseToa(), states);
    }

    private static ClusterTiming Time(PulseState state, ProfileSum sum, ToaBuilder builder, double shift)
    {
        double[] template = Fourier.Delay(state.Template, shift);
        TemplateFit fit = TemplateFit.Of(sum.Mean(), template, near: 0);
        bool isSeen = sum.PulseCount > 0 && fit.SignalToNoise(sum.Noise) >= ClusterFit.Detected;
        double[] profile = Vectors.Scaled(template, isSeen ? fit.Scale : 0);
        var scaled = new GaussianComponents(profile, isSeen ? state.ComponentCount : 0);
        return ClusterFit.Time(state.Label, sum, scaled, builder, shift);
    }
}
