using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.StateModels.Description;

/// <summary>How some pulses are to be read.</summary>
/// <param name="Scale">From their units to the model's.</param>
/// <param name="NoiseVariances">[scale], in their own units.</param>
/// <param name="Level">The noise that the gates are made for, over the training noise.</param>
internal readonly record struct PulseReading(Probe Probe, double Scale, double[] NoiseVariances, double Level);

/// <summary>
/// Turns pulses into descriptors. Every gate is a normal distribution function, and noise widens such a function by a known
/// amount. So each is narrowed by just the noise that the pulses have, and its mean does not depend on that noise at all.
/// An instance serves one thread.
/// </summary>
internal abstract class PulseDescriber(DescriptorBank bank) : IDisposable
{
    /// <summary>Pulses in one call, and floats from one descriptor to the next: a little more, so that rows do not share cache sets.</summary>
    public const int Capacity = 256, Stride = Capacity + LaneGram.ColumnStep;

    /// <summary>[descriptor, Stride].</summary>
    public float[] Values { get; } = Zeros((bank.Count() + LaneGram.RowStep) * Stride);

    public static PulseDescriber Of(DescriptorBank bank, int binCount) =>
        WideLanes.IsSupported ? new LaneDescriber<WideLanes>(bank, binCount) : new LaneDescriber<PortableLanes>(bank, binCount);

    /// <summary>Describes up to Capacity pulses that lie end to end.</summary>
    public abstract void Describe(ReadOnlySpan<float> pulses, PulseReading reading);

    /// <summary>One descriptor of the first pulses.</summary>
    public Span<float> Row(int descriptor, int count) => Values.AsSpan(descriptor * Stride, count);

    public void Dispose() => SampleArray.Return(Values);

    /// <summary>[gate]: one over its width, for the scales' gates and then the states'.</summary>
    protected static float[] Sharpness(PulseReading reading)
    {
        DescriptorBank bank = reading.Probe.Bank;
        var sharpness = new List<float>(bank.Count());
        double Room(int scale) => Math.Pow(BankLayout.NoiseRoom * reading.Level, 2) * bank.Scales[scale].NoiseVariance
            - reading.Scale * reading.Scale * reading.NoiseVariances[scale];
        void Add(double softness, double room) => sharpness.Add((float)(1 / Math.Sqrt(Math.Max(softness * softness + room, softness * softness / 4))));
        for (int scale = 0; scale < bank.Scales.Length; scale++)
        {
            double room = Room(scale);
            foreach (double threshold in bank.Scales[scale].GateThresholds)
            {
                Add(BankLayout.GateSoftness * threshold, room);
            }
        }

        // A state's direction is about as smooth as the middle scale, and so meets the same noise.
        foreach (StateGate gate in bank.StateGates)
        {
            int middle = bank.Scales.Length / 2;
            Add(gate.Softness, Room(middle) / BankLayout.WhiteGain(bank.Scales[middle].Sigma));
        }

        return [.. sharpness];
    }

    private static float[] Zeros(int length)
    {
        float[] values = SampleArray.Of(length);
        Array.Clear(values);
        return values;
    }
}
