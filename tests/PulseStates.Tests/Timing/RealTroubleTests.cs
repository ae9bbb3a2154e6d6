using PulseStates.Core.Numerics;

namespace PulseStates.Tests.Timing;

/// <summary>Troubles of real pulses that a linear error does not see. The true offset is 0 in each.</summary>
public sealed class RealTroubleTests
{
    private const int Bins = 128;

    [Fact]
    public void A_fit_that_can_hop_between_components_has_true_errors()
    {
        double[] Components(double first, double second) =>
            [.. Pulsar.Gaussian(Bins, 50, 2, 10 * first).Zip(Pulsar.Gaussian(Bins, 70, 2, 5 * second), (a, b) => a + b)];
        PulseToa[] toas = [.. Enumerable.Range(0, 150).Select(epoch => Pulsar.Observe(ArraySource.Describe(40, 1, Bins), Components(1, 1), (pulse, _) =>
        {
            var random = new SeededRandom(epoch, pulse);
            double Flux() => Math.Exp(2 * random.NextGaussian() - 2);
            return Pulsar.Noisy(Components(Flux(), Flux()), 1000 * epoch + pulse, 0);
        }).Timed())];
        double bin = 1e6 * toas[0].Period / Bins;
        Assert.InRange(toas.Count(toa => Math.Abs(toa.Offset) > 10 * bin), 5, 75);
        Assert.InRange(toas.Select(toa => toa.Offset).Rms() / toas.Select(toa => toa.Error).Rms(), 0.7, 1.6);
    }

    [Fact]
    public void One_burst_that_holds_the_fit_is_named_and_within_the_error()
    {
        double[] truth = Pulsar.Gaussian(Bins, 30, 2, 5);
        double[] burst = Pulsar.Gaussian(Bins, 80, 2, 5000);
        PulseToa toa = Pulsar.Observe(ArraySource.Describe(100, 1, Bins), truth, (pulse, _) => Pulsar.Noisy(pulse == 37 ? burst : truth, pulse, 0)).Timed();
        Assert.InRange(Math.Abs(toa.Offset) / toa.Error, 0, 3.1);
        Assert.Contains(toa.Warnings, warning => warning.Contains("burst", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 0, null)]
    [InlineData(3, 0, "check the DM")]
    [InlineData(0, 0.1, "check the period")]
    public void A_smeared_pulse_is_doubted_with_its_cause(double binsPerChannel, double binsPerRow, string cause)
    {
        ObservationHeader header = ArraySource.Describe(200, 8, Bins) with { IsDedispersed = true };
        PulseToa toa = Pulsar.Observe(header, Pulsar.Gaussian(Bins, 30, 2, 5), (pulse, channel) =>
            Pulsar.Noisy(Pulsar.Gaussian(Bins, 30 + binsPerChannel * channel + binsPerRow * pulse, 2, 5), pulse, channel)).Timed();
        string doubt = toa.Warnings.SingleOrDefault(warning => warning.Contains("far worse", StringComparison.Ordinal));
        Assert.Equal(cause is null, doubt is null);
        Assert.Contains(cause ?? "", doubt ?? "", StringComparison.Ordinal);
    }
}
