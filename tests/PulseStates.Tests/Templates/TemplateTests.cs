using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Profiles;
using PulseStates.Core.Templates;
using PulseStates.Tests.Portraits;

namespace PulseStates.Tests.Templates;

public class TemplateTests
{
    private static readonly Sky Usual = new() { Rows = 2, Noise = 0.05 };

    [Fact]
    public void DenoisingRemovesNoiseAndKeepsASpike()
    {
        double[] truth = [.. Pulsar.Gaussian(1024, 300, 40).Zip(Pulsar.Gaussian(1024, 700.3, 1), (broad, spike) => broad + spike)];
        double[] noisy = Array.ConvertAll(Pulsar.Noisy(truth, 0, 0, 0.02), value => (double)value);
        double[] smooth = Array.ConvertAll(new ProfileDenoiser(1024).Denoise(noisy, 0.02 * 0.02), value => value + truth.Average());
        Assert.InRange(smooth.Zip(truth, (a, b) => a - b).Rms(), 0, 0.02 / 3);
        Assert.Equal(truth[700], smooth[700], 0.05);
    }

    [Fact]
    public void DaysAreLinedUpAndThePortraitIsSmootherThanTheirSum()
    {
        // More days than the draft is made from, so that most are streamed.
        PulseTemplate template = Build(Days(70, Usual), Usual.Template());
        Assert.Equal(70, template.ObservationCount);
        Assert.Empty(template.Warnings);
        Assert.Equal(Usual.Frequencies, template.Frequencies);
        Assert.Equal(1, template.Intensity.Max(), 1e-9);
        Assert.Equal(Sky.StatedDm, template.DispersionMeasure!.Value, 0.02);

        double noise = Usual.Noise / Math.Sqrt(2 * 70);
        Assert.InRange(Misfit(template.Unsmoothed), 0.6 * noise, 1.3 * noise);
        Assert.InRange(Misfit(template.Content.Portrait), 0, 0.4 * noise);
    }

    [Fact]
    public void ItKeepsTheFoldedPhaseAndTheStatedDm()
    {
        Sky sky = Usual with { Shift = 50 };
        PulseToa toa = sky.Time(Build([.. Enumerable.Range(2, 5).Select(seed => sky with { Seed = seed })], null).Content);
        Assert.Equal(0, toa.Offset, 4 * toa.Error);
        Assert.Equal(Sky.StatedDm, toa.DispersionMeasure!.Value, 4 * toa.DispersionMeasureError!.Value);
    }

    [Fact]
    public void AWrongDmDoesNotSmearIt()
    {
        PulseTemplate template = Build(Days(4, Usual with { DmOffset = 1, Evolution = 0 }), null);
        Assert.Equal(Sky.StatedDm + 1, template.DispersionMeasure!.Value, 0.05);
        Assert.Contains("line up at a DM", Assert.Single(template.Warnings));
        Assert.InRange(Math.Sqrt(TemplateFit.Of(template.Intensity, Usual.Pulse(800, 0)[0]).ResidualVariance), 0, 0.005);
    }

    [Fact]
    public void BadDaysAreLeftOutHoweverBright()
    {
        Sky[] bad = [Usual with { Trailing = 0.9, Gain = _ => 30 }, Usual with { Gain = _ => 0 }, Usual with { Weight = _ => 0 }];
        PulseTemplate template = Build([.. bad, .. Days(6, Usual)], Usual.Template());
        Assert.Equal([0, 0, 0], template.Observations.Take(3).Select(day => day.Weight));
        Assert.Equal(6, template.ObservationCount);
        Assert.Equal(3, template.Warnings.Count(warning => warning.Contains("left out of the template")));
        Assert.InRange(Misfit(template.Content.Portrait), 0, 0.5 * Usual.Noise / Math.Sqrt(2 * 6));
    }

    [Fact]
    public void WeightsGoAsTheSquareOfSignalToNoise()
    {
        Sky[] days = [.. Enumerable.Range(1, 6).Select(seed => Usual with { Seed = seed, Noise = seed < 6 ? 0.05 : 0.15 })];
        PulseTemplate template = Build(days, null);
        Assert.InRange(template.Observations[5].Weight / template.Observations[0].Weight, 1 / 10.0, 1 / 6.0);
    }

    [Fact]
    public void DaysMayHaveOtherChannelsAndBins()
    {
        Sky[] others = [Usual with { Seed = 91, Channels = 20, Bins = 256 }, Usual with { Seed = 92, Channels = 3, Bins = 96 }];
        PulseTemplate template = Build([.. others, .. Days(3, Usual)], Usual.Template());
        Assert.Equal((5, 8, 128), (template.ObservationCount, template.ChannelCount, template.BinCount));
        Assert.InRange(Misfit(template.Content.Portrait), 0, 0.5 * Usual.Noise / Math.Sqrt(2 * 5));
    }

    [Fact]
    public void DaysWithNoCommonClockPutThePeakAtTheMiddle()
    {
        PulseTemplate template = Build([.. Enumerable.Range(1, 6).Select(seed => Usual with { Seed = seed, Channels = 1, Shift = 21.3 * seed })], null);
        Assert.Null(template.Content.Portrait);
        Assert.Equal(64, Array.IndexOf(template.Intensity, template.Intensity.Max()));
        Assert.InRange(Math.Sqrt(TemplateFit.Of(template.Intensity, Usual.Pulse(800, 0)[0]).ResidualVariance), 0, 0.01);
    }

    [Fact]
    public void UncalibratedDaysAreBroughtToOneResponse()
    {
        // The leakages cancel in pairs, so the mean receiver has none.
        Sky polarized = Usual with { Polarized = 0.7, Noise = 0.02 };
        Sky[] days = [.. Days(8, polarized).Select((day, i) => day with { Gain = _ => 1, Jones = c => Sky.Receiver(i / 2 + 0.1 * c, i % 2 * 0.2 - 0.1, i) })];
        Portrait portrait = Build(days, polarized.Template()).Content.Portrait;
        Assert.InRange(Misfit(portrait), 0, 0.002);
        double[][] centre = portrait.Profiles[4];
        Assert.Equal(0.7, Math.Sqrt(centre[1..].Sum(stokes => stokes[41] * stokes[41])) / centre[0][41], 0.02);
    }

    [Fact]
    public void NoiseAloneOrTwoPulsarsAreRefused()
    {
        Assert.Equal("NoSignal", Assert.Throws<PulseStatesException>(() => Build([Usual with { Gain = _ => 0 }], null)).ErrorId);

        PulseObservation other = Pulsar.Observe(ArraySource.Describe(2, 1, 128) with { Period = 0.02 }, null, (_, _) => new float[128]);
        PulseObservation[] mixed = [Usual.Observe(null), Usual.Observe(null), other];
        Assert.Equal("MixedObservations", Assert.Throws<PulseStatesException>(() => TemplateBuilder.Build(mixed, new RunContext())).ErrorId);
    }

    /// <summary>Each with its own phase, DM and scintles.</summary>
    private static Sky[] Days(int count, Sky sky) => [.. Enumerable.Range(1, count).Select(day => sky with
    {
        Seed = day,
        Shift = 3 * new SeededRandom(day).NextGaussian(),
        DmOffset = sky.DmOffset + 0.03 * new SeededRandom(day, 1).NextGaussian(),
        Gain = channel => 1 + 0.6 * Math.Sin(day + 0.7 * channel),
    })];

    private static PulseTemplate Build(Sky[] days, TemplateSource given) =>
        TemplateBuilder.Build(Array.ConvertAll(days, day => day.Observe(given)), new RunContext());

    /// <summary>The rms difference of its total intensities from the true ones, with no shift allowed.</summary>
    private static double Misfit(Portrait portrait) => portrait.Frequencies.Select((frequency, channel) =>
    {
        Harmonics truth = Harmonics.Of(Usual.Pulse(frequency, 0)[0]), made = Harmonics.Of(portrait.Profiles[channel][0]);
        return Math.Sqrt(made.Add(truth, -made.Dot(truth) / truth.Power).Power / portrait.BinCount);
    }).Rms();
}
