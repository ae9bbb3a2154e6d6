using MathNet.Numerics.Distributions;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;
using PulseStates.Core.StateModels.Description;

namespace PulseStates.Tests.StateModels;

[Trait("Category", "Kernel")]
public sealed class DescriberTests
{
    private const int Bins = 64;

    private static readonly DescriptorSet Descriptors = new([new SmoothingScale(2, 0.25, [1, 30], [0, 1], [1.5, 0.8])], []);

    [Fact]
    public void Samples_and_soft_steps_are_their_closed_forms_even_round_phase_zero()
    {
        // A Gaussian of σ 3 smoothed by one of σ 2 is a Gaussian of σ √13.
        double[] centres = [.. Enumerable.Range(0, 21).Select(i => -5 + 0.5 * i)];
        PulseDescriber describer = PulseDescriber.Of(Descriptors, Bins);
        describer.Describe(AsRows([.. centres.SelectMany(centre => Pulsar.Gaussian(Bins, centre, 3, 4)).Select(value => (float)value)]), Reading(0.3, 0));
        Assert.All(Enumerable.Range(0, centres.Length), i =>
        {
            double sample = 4 * 3 / Math.Sqrt(13) * Math.Exp(-Math.Pow(1.3 - centres[i], 2) / 26);
            Assert.Equal(sample, describer.Row(2, centres.Length)[i], 1e-3);
            Assert.Equal(Normal.CDF(1.5, double.Hypot(0.3 * 1.5, 1.3 * 0.5), sample), describer.Row(4, centres.Length)[i], 1e-3);
        });
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void The_mean_of_a_soft_step_does_not_depend_on_the_noise(double noise)
    {
        PulseDescriber describer = PulseDescriber.Of(Descriptors, Bins);
        var random = new SeededRandom(1);
        double mean = Enumerable.Range(0, 100).Average(_ =>
        {
            float[] pulses = new float[PulseDescriber.Capacity * Bins];
            WhiteNoise.Add(pulses, (float)noise, ref random);
            describer.Describe(AsRows(pulses), Reading(0, noise * noise * GaussianSmoothing.WhiteGain(2)));
            return describer.Row(5, PulseDescriber.Capacity).ToArray().Average();
        });
        Assert.Equal(Normal.CDF(0.8, double.Hypot(0.3 * 0.8, 1.3 * 0.5), 0), mean, 0.005);
    }

    private static PulseRows AsRows(float[] samples) => new([samples], new float[samples.Length / Bins], new float[samples.Length / Bins], Bins);

    private static PulseReading Reading(double shift, double noiseVariance) => new(new DescriptorFilters(Descriptors, Pulsar.Gaussian(Bins, 32, 3), shift), 1, [noiseVariance], 1);
}
