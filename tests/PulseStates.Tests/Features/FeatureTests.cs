using PulseStates.Core.Features;
using PulseStates.Core.Profiles;

namespace PulseStates.Tests.Features;

[Trait("Category", "Kernel")]
public sealed class FeatureTests
{
    private static readonly PulseWindows Windows = WindowFinder.Find(Pulsar.Gaussian(512, 256, 8));

    [Fact]
    public void Features_of_Gaussians_are_their_closed_forms()
    {
        (double Height, double Centre, double Sigma)[] truths = [.. Enumerable.Range(0, 37).Select(i => (Math.Pow(10, i % 9 - 4), 243 + 0.7 * i, 1 + 0.15 * i))];
        var features = new FeatureRow[truths.Length];
        FeatureMeter.Of(Windows).Measure([.. truths.SelectMany(truth => Pulsar.Gaussian(512, truth.Centre, truth.Sigma, truth.Height)).Select(value => (float)value)], features);
        Assert.All(truths.Zip(features), pair =>
        {
            var ((height, centre, sigma), row) = pair;
            Assert.Equal(centre, row.Position, 0.01);
            Assert.Equal(2 * Math.Sqrt(2 * Math.Log(2)) * sigma, row.Width, 0.02);
            Assert.Equal(Math.Exp(-0.5 * Math.Pow((centre - Math.Round(centre)) / sigma, 2)), row.Amplitude / height, 1e-5);
            Assert.Equal(Math.Sqrt(2 * Math.PI) * sigma, row.Energy / height, 1e-3);
        });
    }

    [Fact]
    public void Pulses_that_cannot_be_fitted_keep_their_rows()
    {
        // Each pulse's position tells its row.
        PulseObservation observation = Pulsar.Observe(
            ArraySource.Describe(300, 1, 512),
            Pulsar.Gaussian(512, 256, 8),
            (pulse, _) => Pulsar.Noisy(pulse == 100 ? Pulsar.Gaussian(512, 256, 20, -50) : Pulsar.Gaussian(512, 252 + pulse % 9, 4, 100), pulse, 0, 0.01),
            (pulse, _) => pulse == 17 ? 0 : 1);
        PulseFeatureSet features = observation.Measured();
        Assert.Equal((PulseFitStatus.Flagged, PulseFitStatus.NoPeak), (features.Status[17], features.Status[100]));
        Assert.All(Enumerable.Range(0, 300).Except([17, 100]), pulse => Assert.Equal(252 + pulse % 9, features.Position[pulse] - Core.Numerics.Circular.Nearest(features.Turn, 512), 0.01));
        Assert.Equal(2, features.Warnings.Count(warning => warning.Contains("1 of 300", StringComparison.Ordinal)));
    }
}
