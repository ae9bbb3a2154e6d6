namespace PulseStates.Tests.Timing;

/// <summary>Data whose arrival time could be wrong by more than its error must say so.</summary>
public sealed class DoubtTests
{
    [Theory]
    [InlineData(0.95, true)]
    [InlineData(0.6, false)]
    public void An_interpulse_that_could_pass_for_the_pulse_is_named(double height, bool named)
    {
        double[] truth = [.. Pulsar.Gaussian(128, 30, 2, 10).Zip(Pulsar.Gaussian(128, 94, 2, 10 * height), (a, b) => a + b)];
        Assert.Equal(named, Warns(Observe(truth, _ => 1).Timed(), "0.5 of a turn away"));
    }

    [Theory]
    [InlineData(1e-18f, true)]
    [InlineData(1e15f, true)]
    [InlineData(1e-26f, false)]
    [InlineData(1e17f, false)]
    public void Any_unit_gives_the_same_error_or_is_refused(float unit, bool works)
    {
        double[] truth = Pulsar.Gaussian(128, 30, 2, 5);
        PulseObservation scaled = Pulsar.Observe(ArraySource.Describe(200, 1, 128), truth, (pulse, _) => Array.ConvertAll(Pulsar.Noisy(truth, pulse, 0), value => value * unit));
        if (works)
        {
            Assert.Equal(1, scaled.Timed().FormalError / Observe(truth, _ => 1).Timed().FormalError, 0.01);
        }
        else
        {
            Assert.Equal("UnitsOutOfRange", Assert.Throws<PulseStatesException>(() => scaled.Timed()).ErrorId);
        }
    }

    [Fact]
    public void One_row_of_a_file_that_names_no_pulsar_gets_one_warning_with_the_files_name()
    {
        double[] truth = Pulsar.Gaussian(128, 30, 2, 50);
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(1, 1, 128) with { Source = "" }, truth, (pulse, _) => Pulsar.Noisy(truth, pulse, 0));
        Assert.StartsWith("stack.npy has one usable row", Assert.Single((observation with { Files = ["stack.npy"] }).Clustered(1).Warnings), StringComparison.Ordinal);
    }

    private static PulseObservation Observe(double[] truth, Func<int, double> flux) =>
        Pulsar.Observe(ArraySource.Describe(200, 1, 128), truth, (pulse, _) => Pulsar.Noisy(Array.ConvertAll(truth, value => value * flux(pulse)), pulse, 0));

    private static bool Warns(PulseToa toa, string text) => toa.Warnings.Any(warning => warning.Contains(text, StringComparison.Ordinal));
}
