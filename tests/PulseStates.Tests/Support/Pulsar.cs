using PulseStates.Core.Numerics;

namespace PulseStates.Tests.Support;

/// <summary>Observations of Gaussian pulses in unit noise, whose every answer has a closed form.</summary>
internal static class Pulsar
{
    public static double[] Gaussian(int bins, double centre, double sigma, double height = 1) =>
        [.. Enumerable.Range(0, bins).Select(bin => height * Math.Exp(-0.5 * Math.Pow(Circular.Nearest(bin - centre, bins) / sigma, 2)))];

    /// <summary>A signal on a baseline of 50, with noise that depends on the seed and the cell alone.</summary>
    public static float[] Noisy(double[] signal, int pulse, int channel, double noise = 1, int seed = 1)
    {
        var random = new SeededRandom(seed, pulse, channel);
        float[] samples = Array.ConvertAll(signal, value => (float)(50 + value));
        WhiteNoise.Add(samples, (float)noise, ref random);
        return samples;
    }

    public static PulseObservation Observe(ObservationHeader header, double[] template, Func<int, int, float[]> profile, Func<int, int, float> weight = null) =>
        new(new ArraySource(header, profile, weight)) { GivenTemplate = template is null ? null : new TemplateSource("truth", template) };

    public static double Rms(this IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
