using PulseStates.Core.Numerics;

namespace PulseStates.Tests.Numerics;

public sealed class SpectrumLevelTests
{
    /// <summary>A sum over its true standard deviation has unit variance, so the same must hold for the measured one.</summary>
    [Theory]
    [InlineData(500, 0, 0)]
    [InlineData(20, 0, 0)]
    [InlineData(1000, 0.5, 0)]
    [InlineData(500, 0.93, 0)]
    [InlineData(1000, -0.4, 0)]
    [InlineData(1000, 0, 3)]
    public void Measured_error_of_a_sum_is_its_scatter(int length, double correlation, double drift)
    {
        double[] misses = [.. Enumerable.Range(0, 400).Select(seed =>
        {
            var random = new SeededRandom(seed, length);
            double level = random.NextGaussian() / Math.Sqrt(1 - correlation * correlation), phase = random.NextDouble();
            double[] series = [.. Enumerable.Range(0, length).Select(i => (level = correlation * level + random.NextGaussian()) + drift * double.SinPi(2 * (i / 11.3 + phase)))];
            return series.Sum() / Math.Sqrt(SpectrumLevel.Of(series).Variance);
        })];
        Assert.InRange(misses.Rms(), 0.88, 1.15);
    }
}
