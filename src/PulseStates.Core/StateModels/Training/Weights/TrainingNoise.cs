using PulseStates.Core.Numerics;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Training.Data;

namespace PulseStates.Core.StateModels.Training.Weights;

/// <summary>The noise that the first weights are made for, and each stretch's noise beside it.</summary>
internal sealed class TrainingNoise
{
    /// <summary>Over the median: noisier stretches than this allows for are left to the higher levels.</summary>
    private const double MostRaise = 1.4;

    /// <param name="stretches">Those that are seen; at least one.</param>
    public TrainingNoise(TrainingStretch[] stretches)
    {
        // A simulation may have no noise at all.
        double MedianAt(int scale) => Robust.Median(stretches.Select(stretch => Scaled(stretch)[scale]));
        double[] median = [.. stretches[0].NoiseVariances.Select((_, scale) => Math.Max(1e-12, MedianAt(scale)))];

        // If it can, the first level serves nine stretches in ten.
        double[] ratios = [.. stretches.Select(stretch => NoiseMeter.Ratio(Scaled(stretch), median)).Order()];
        double raise = Math.Clamp(Robust.Quantile(ratios, 0.9) / DescriptorLayout.BlendTo, 1, MostRaise);
        Variances = Vectors.Scaled(median, raise * raise);
        BinVariance = raise * raise * MedianBinVariance(stretches);
    }

    /// <summary>[scale], in the model's units.</summary>
    public double[] Variances { get; }

    /// <summary>That of one bin.</summary>
    public double BinVariance { get; }

    /// <summary>In the model's units.</summary>
    public static double MedianBinVariance(TrainingStretch[] stretches) =>
        Robust.Median(stretches.Select(stretch => stretch.BinVariance * stretch.Scale * stretch.Scale));

    /// <summary>Over the training noise.</summary>
    public double Of(TrainingStretch stretch) => NoiseMeter.Ratio(Scaled(stretch), Variances);

    /// <summary>Whether soft steps that are made for a level have room for the stretch's noise.</summary>
    public bool IsServed(TrainingStretch stretch, double level) => Of(stretch) <= level * DescriptorLayout.BlendTo;

    /// <summary>
    /// The white noise, as a variance in the stretch's own units, that brings it up to a higher level.
    /// </summary>
    public double Lacking(TrainingStretch stretch, double level)
    {
        double lacking = level > 1 ? Math.Max(0, level * level - Math.Pow(Of(stretch), 2)) : 0;
        return lacking * BinVariance / (stretch.Scale * stretch.Scale);
    }

    private static double[] Scaled(TrainingStretch stretch) =>
        Vectors.Scaled(stretch.NoiseVariances, stretch.Scale * stretch.Scale);
}
