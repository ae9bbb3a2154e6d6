using PulseStates.Core.Numerics.Lanes;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.StateModels.Description;

/// <summary>How some pulses are to be read.</summary>
/// <param name="Scale">From their units to the model's.</param>
/// <param name="NoiseVariances">[scale of total intensity], in their own units.</param>
/// <param name="Level">The noise that the soft steps are made for, over the training noise.</param>
internal readonly record struct PulseReading(
    DescriptorFilters Filters, double Scale, double[] NoiseVariances, double Level);

/// <summary>
/// Turns pulses into descriptors. A soft step is a normal distribution function, Φ((x − threshold) / width), and noise
/// widens such a function by a known amount. So each is narrowed by just the noise that the pulses have, and its mean
/// does not depend on any noise that its level serves. An instance serves one thread.
/// </summary>
internal abstract class PulseDescriber(DescriptorSet set) : IDisposable
{
    /// <summary>Pulses in one call.</summary>
    public const int Capacity = 256;

    /// <summary>
    /// Floats from one descriptor to the next: more than Capacity, so that rows do not share cache sets.
    /// </summary>
    public const int Stride = Capacity + LaneGram.ColumnStep;

    /// <summary>[descriptor, Stride].</summary>
    public float[] Values { get; } = Zeros((set.Count() + LaneGram.RowStep) * Stride);

    public static PulseDescriber Of(DescriptorSet set, int binCount) =>
        WideLanes.IsSupported
            ? new LaneDescriber<WideLanes>(set, binCount)
            : new LaneDescriber<PortableLanes>(set, binCount);

    /// <summary>Sets Values for up to Capacity pulses.</summary>
    public abstract void Describe(PulseRows pulses, PulseReading reading);

    /// <summary>One descriptor of the first pulses.</summary>
    public Span<float> Row(int descriptor, int count) => Values.AsSpan(descriptor * Stride, count);

    public void Dispose() => SampleArray.Return(Values);

    /// <summary>[step]: one over its width, for the scales' steps and then the projections'.</summary>
    protected static float[] Sharpness(PulseReading reading)
    {
        DescriptorSet set = reading.Filters.Set;
        SmoothingScale[] scales = set.IntensityScales();
        var sharpness = new List<float>();
        for (int scale = 0; scale < scales.Length; scale++)
        {
            double spare = SpareVariance(reading, scale);
            foreach (double threshold in scales[scale].StepThresholds)
            {
                sharpness.Add(InverseWidth(DescriptorLayout.StepSoftness * threshold, spare));
            }
        }

        // A step's direction is about as smooth as the middle scale, and so meets the same noise.
        int middle = scales.Length / 2;
        foreach (ProjectionStep step in set.ProjectionSteps)
        {
            double spare = SpareVariance(reading, middle) / GaussianSmoothing.WhiteGain(scales[middle].Sigma);
            sharpness.Add(InverseWidth(step.Softness, spare));
        }

        return [.. sharpness];
    }

    /// <summary>The noise variance that the level has room for, less that which the pulses bring.</summary>
    private static double SpareVariance(PulseReading reading, int scale)
    {
        double trainingVariance = reading.Filters.Set.Scales[scale].NoiseVariance;
        double room = Math.Pow(DescriptorLayout.NoiseRoom * reading.Level, 2) * trainingVariance;
        return room - reading.Scale * reading.Scale * reading.NoiseVariances[scale];
    }

    /// <summary>width² = softness² + spare variance, and at least half the softness.</summary>
    private static float InverseWidth(double softness, double spare) =>
        (float)(1 / Math.Sqrt(Math.Max(softness * softness + spare, softness * softness / 4)));

    private static float[] Zeros(int length)
    {
        float[] values = SampleArray.Of(length);
        Array.Clear(values);
        return values;
    }
}
