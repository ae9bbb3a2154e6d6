using PulseStates.Core.Numerics;
using PulseStates.Core.Reduction;

namespace PulseStates.Tests.Reduction;

public sealed class ResolutionTests
{
    private const int Bins = 64, Channels = 10, DeadChannel = 4;
    private const double DispersionMeasure = 5, RotationMeasure = 40, Angle = 0.4;

    private static readonly double[] Shape = Pulsar.Gaussian(Bins, 32, 2);

    [Theory]
    [InlineData(3, 4, RowLayout.Aligned)]
    [InlineData(10, 4, RowLayout.Streamed)]
    [InlineData(4, 1, RowLayout.Streamed)]
    public void Each_sub_band_holds_the_mean_of_its_live_channels_and_the_band_average_is_unchanged(int subbands, int stokesCount, RowLayout layout)
    {
        PulseObservation observation = Observe(layout).Normalized(2, 4);
        PulsePass pass = PulsePass.AsAsked(observation, PulseSurvey.Locate(observation, new RunContext()), new RunContext());
        var (plain, _) = Run(pass);
        var (resolved, result) = Run(pass with { Resolution = new Resolution(subbands, stokesCount) });
        Assert.All(plain.Plain.Zip(resolved.Plain), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
        Assert.All(plain.Normalized.Zip(resolved.Normalized), pair => Assert.Equal(pair.First, pair.Second, 1e-3));

        const int Row = 127;
        double[] fractions = [1, 0.5 * Math.Cos(2 * Angle), 0.5 * Math.Sin(2 * Angle), -0.2];
        for (int subband = 0; subband < subbands; subband++)
        {
            int[] live = [.. Enumerable.Range(0, Channels).Where(channel => channel != DeadChannel && channel >= subband * Channels / subbands && channel < (subband + 1) * Channels / subbands)];
            Assert.Equal(live.Length, resolved.SubbandWeight(Row, subband), 1e-6);
            for (int stokes = 0; stokes < stokesCount; stokes++)
            {
                Assert.Equal(live.Length == 0 ? 0 : fractions[stokes] * live.Average(Gain), resolved.Profile(Row, subband, stokes)[32], 0.05);
            }

            if (live.Length > 0)
            {
                Assert.Equal(live.Average(channel => observation.Header.Frequencies[channel]), result.SubbandFrequencies[subband], 1e-6);
                Assert.Equal(1e-4 / live.Length, Enumerable.Range(10, 100).Average(row => resolved.SubbandVariance(row, subband)), 1e-5);
            }
        }
    }

    [Fact]
    public void A_cleaned_piece_keeps_its_polarization_at_the_reference_frequency_of_the_whole()
    {
        PulseObservation piece = Observe(RowLayout.Aligned).Cleaned().Pieces(100, 3)[0];
        PulseProfile profile = Reducer.PolarizedProfile(piece, new RunContext());
        Assert.Equal(Angle, Math.Atan2(profile.StokesU[32], profile.StokesQ[32]) / 2, 0.005);
        Assert.Equal(-0.2, profile.StokesV[32] / profile.Intensity[32], 0.005);
    }

    [Fact]
    public void Polarization_of_total_intensity_is_refused()
    {
        PulseObservation observation = Pulsar.Observe(ArraySource.Describe(8, 1, Bins), Shape, (pulse, channel) => Pulsar.Noisy(Shape, pulse, channel));
        Assert.Equal("PolarizationRequired", Assert.Throws<PulseStatesException>(() => Reducer.PolarizedProfile(observation, new RunContext())).ErrorId);
    }

    private static double Gain(int channel) => 1 + channel;

    private static (PulseBatch All, PulsePass.Result Result) Run(PulsePass pass)
    {
        var all = new PulseBatch(pass.Observation.PulseCount, Bins, normalized: true, pass.Resolution);
        void Keep(PulseBatch batch)
        {
            for (int row = 0; row < batch.PulseCount; row++)
            {
                all.Append(batch, row);
            }
        }

        return (all, pass.Run(Keep, new RunContext()));
    }

    private static PulseObservation Observe(RowLayout layout)
    {
        ObservationHeader header = ArraySource.Describe(200, Channels, Bins, DispersionMeasure);
        header = header with { HasPolarization = true, RotationMeasure = RotationMeasure, RowLayout = layout };
        return new PulseObservation(new Polarized(header)) { GivenTemplate = new TemplateSource("truth", Shape) };
    }

    /// <summary>Steady pulses, half linearly polarized, whose dead channel holds NaN in Q.</summary>
    private sealed class Polarized(ObservationHeader header) : IPulseSource, IPulseReader
    {
        public ObservationHeader Header => header;

        public IPulseReader Open() => this;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            new ArraySource(header, (_, _) => [], (_, channel) => channel == DeadChannel ? 0 : 1).Read(firstPulse, count, block, firstRow);
            for (int channel = 0; channel < Channels; channel++)
            {
                double frequency = header.Frequencies[channel];
                double angle = Angle + RotationMeasure * (Math.Pow(299.792458 / frequency, 2) - Math.Pow(299.792458 / 800, 2));
                double centre = 32 + Bins * Dispersion.Delay(DispersionMeasure, frequency, 800) / 0.01;
                double[] fractions = [1, channel == DeadChannel ? double.NaN : 0.5 * Math.Cos(2 * angle), 0.5 * Math.Sin(2 * angle), -0.2];
                for (int stokes = 0; stokes < block.StokesCount; stokes++)
                {
                    double[] signal = Pulsar.Gaussian(Bins, centre, 2, Gain(channel) * fractions[stokes]);
                    for (int i = 0; i < count; i++)
                    {
                        Pulsar.Noisy(signal, firstPulse + i, channel, 0.01, stokes).CopyTo(block.Profile(firstRow + i, channel, stokes));
                    }
                }
            }
        }

        public void Dispose()
        {
        }
    }
}
