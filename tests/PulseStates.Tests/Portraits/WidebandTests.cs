using MathNet.Numerics.Statistics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Tests.Portraits;

public class WidebandTests
{
    private static readonly Sky Scintillated = new() { Shift = 17.3, DmOffset = 0.004, Gain = channel => 0.2 + channel * channel / 20.0 };

    [Fact]
    public void FormalErrorsAndPivotHaveTheirClosedForms()
    {
        // A Gaussian of height a has Σ slope² = a² √π / (2σ).
        Sky sky = Scintillated with { Trailing = 0, Rows = 4 };
        double[] weights = [.. Enumerable.Range(0, 8).Select(c => 4 * Math.Pow(sky.Gain(c) / sky.Noise, 2) * Math.Sqrt(Math.PI) / (2 * Sky.Sigma))];
        double[] sweeps = Array.ConvertAll(sky.Frequencies, frequency => Sky.Sweep(frequency) / Sky.Period * 128);
        double pivot = weights.Zip(sweeps, (weight, sweep) => weight * sweep).Sum() / weights.Sum();
        double aboutDm = weights.Zip(sweeps, (weight, sweep) => weight * Math.Pow(sweep - pivot, 2)).Sum();

        PulseToa toa = sky.Time();
        Assert.Equal(ToaErrorKind.Formal, toa.ErrorKind);
        Assert.Equal(1, toa.FormalError * Math.Sqrt(weights.Sum()) / (1e6 * Sky.Period / 128), 0.05);
        Assert.Equal(1, toa.DispersionMeasureError!.Value * Math.Sqrt(aboutDm), 0.05);
        Assert.Equal(pivot, Sky.Sweep(toa.Frequency) / Sky.Period * 128, 0.03 * Math.Abs(pivot));
        Assert.Equal(1, toa.GoodnessOfFit, 0.15);
    }

    [Theory]
    [InlineData(0.004, 8, false)]
    [InlineData(-0.3, 8, true)]
    [InlineData(4, 64, false)]
    [InlineData(-4, 64, true)]
    public void FindsPhaseAndDmHoweverFarOffTheStatedOneIs(double offset, int channels, bool isDedispersed)
    {
        Sky sky = Scintillated with { DmOffset = offset, Channels = channels, IsDedispersed = isDedispersed, Gain = channel => 1 + 0.8 * Math.Sin(channel) };
        AssertTrue(sky, sky.Time());
    }

    [Theory]
    [InlineData(5, 128)]
    [InlineData(50, 256)]
    [InlineData(8, 96)]
    public void PortraitMayHaveOtherChannelsAndBins(int channels, int bins)
    {
        Sky sky = Scintillated with { Noise = 0.05 };
        PulseToa toa = sky.Time((sky with { Channels = channels, Bins = bins }).Template());

        // Bin 0 keeps its leading edge, and its centre marks the time.
        AssertTrue(sky, toa);
    }

    [Fact]
    public void DeadChannelsAndAnEmptyBandEdgeAreHarmless()
    {
        Sky sky = Scintillated with { Channels = 128, Weight = channel => channel % 4 < 2 && channel > 20 ? 1 : 0, Gain = channel => channel < 110 ? 1 : 0 };
        AssertTrue(sky, sky.Time());
    }

    [Fact]
    public void ErrorsHoldJitterAndAreUncorrelatedAtTheFrequencyGiven()
    {
        // Jitter that grows to low frequencies moves the DM too, so the formal pivot is the wrong place.
        Sky[] skies = [.. Enumerable.Range(1, 60).Select(seed => new Sky { Seed = seed, Rows = 100, Channels = 4, Bins = 96, Noise = 0.1, Jitter = 0.3, JitterIndex = 2 })];
        PulseToa[] toas = Array.ConvertAll(skies, sky => sky.Time());
        double[] misses = [.. skies.Zip(toas, (sky, toa) => sky.Miss(toa) / toa.Error)];
        double[] dmMisses = Array.ConvertAll(toas, toa => (toa.DispersionMeasure!.Value - Sky.StatedDm) / toa.DispersionMeasureError!.Value);
        Assert.Equal(1, misses.Rms(), 0.25);
        Assert.Equal(1, dmMisses.Rms(), 0.25);
        Assert.Equal(0, MathNet.Numerics.Statistics.Correlation.Pearson(misses, dmMisses), 0.35);
        Assert.True(toas.Average(toa => toa.Error / toa.FormalError) > 1.5);
        Assert.True(toas.Select(toa => toa.Frequency).Median() > 820);
    }

    [Fact]
    public void FaintSubbandsShareAnAmplitudeAndLoseNothing()
    {
        // The whole band has an S/N of 14, and a sub-band 2.5.
        Sky[] skies = [.. Enumerable.Range(1, 100).Select(seed => new Sky { Seed = seed, Rows = 1, Channels = 32, Noise = 0.85, Trailing = 0 })];
        double bound = 0.85 / Math.Sqrt(32 * Math.Sqrt(Math.PI) / (2 * Sky.Sigma)) * 1e6 * Sky.Period / 128;
        Assert.InRange(skies.Select(sky => sky.Miss(sky.Time())).Rms() / bound, 0.8, 1.25);
    }

    [Fact]
    public void ABandThatGivesNoUsefulDmSaysSo()
    {
        Assert.Contains("too narrow", Assert.Single((Scintillated with { Bandwidth = 5 }).Time().Warnings));
        foreach (Sky sky in new[] { Scintillated with { Channels = 1 }, Scintillated with { Weight = c => c == 6 ? 1 : 0 }, new Sky { Noise = 3.3 } })
        {
            PulseToa toa = sky.Time();
            Assert.Null(toa.DispersionMeasure);
            Assert.Contains(toa.Warnings, warning => warning.Contains("no DM was fitted"));
            Assert.InRange(sky.Miss(toa) / toa.Error, -4, 4);
        }
    }

    [Fact]
    public void AnUnsuitableTemplateIsUsedWithAWarning()
    {
        string Doubt(TemplateSource template) => Assert.Single(Scintillated.Time(template).Warnings);
        Assert.Contains("has one channel", Doubt(Scintillated.Template() with { Portrait = null }));
        Assert.Contains("covers 750 to 850", Doubt((Scintillated with { Bandwidth = 100 }).Template()));

        TemplateSource truth = Scintillated.Template();
        double[][][] noisy = [.. truth.Portrait.Profiles.Select((channel, c) => new[] { Array.ConvertAll(Pulsar.Noisy(channel[0], 0, c, 0.05), value => value - 50.0) })];
        PulseToa toa = Scintillated.Time(truth with { Portrait = truth.Portrait with { Profiles = noisy } });
        Assert.Contains("are noisy", Assert.Single(toa.Warnings));

        // The slope of its noise must not pass for information.
        Assert.InRange(toa.FormalError / Scintillated.Time(truth).FormalError, 0.9, 1.2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SubbandPiecesAreTimedAgainstTheirOwnPartOfThePortrait(bool isDedispersed)
    {
        Sky sky = Scintillated with { IsDedispersed = isDedispersed };
        foreach (PulseObservation piece in sky.Observe(sky.Template()).Pieces(channels: 1))
        {
            PulseToa toa = ConventionalTimer.Measure(piece, new FitOptions(Wideband: true), new RunContext());
            Assert.Equal(piece.Frequency, toa.Frequency);
            Assert.InRange(sky.Miss(toa) / toa.Error, -4, 4);
            Assert.Null(toa.DispersionMeasure);
            Assert.Empty(toa.Warnings);
        }
    }

    [Fact]
    public void TheBandAverageWarnsOnlyWhereTheBandMatters()
    {
        Assert.Contains("-Wideband", Assert.Single(Scintillated.Time(wideband: false).Warnings));
        Assert.Contains("-Wideband", Assert.Single((Scintillated with { Evolution = 0, DmOffset = 0.02 }).Time(wideband: false).Warnings));
        Assert.Empty((Scintillated with { Evolution = 0, DmOffset = 0 }).Time(wideband: false).Warnings);
        Assert.Empty((Scintillated with { Jitter = 0.7 }).Time(wideband: false).Warnings);
    }

    /// <summary>The expected speeds are Astropy's for the centre of the Earth, over that of light.</summary>
    [Theory]
    [InlineData("21:45:50.46", "-07:50:18.5", 56400, 8.6211e-05)]
    [InlineData("21:45:50.46", "-07:50:18.5", 59150, -9.3319e-05)]
    [InlineData("04:37:15.9", "-47:15:09.1", 59245, -3.7426e-05)]
    [InlineData("", "", 59245, 0)]
    public void DmIsBroughtToTheBarycentre(string ascension, string declination, int day, double speed)
    {
        ObservationHeader header = ArraySource.Describe(1, 1, 8) with { RightAscension = ascension, Declination = declination, Start = new Epoch(day, 0) };
        Assert.Equal(1 + speed, EarthMotion.DispersionFactor(header), 2e-7);
    }

    private static void AssertTrue(Sky sky, PulseToa toa)
    {
        Assert.InRange(sky.Miss(toa) / toa.Error, -3.5, 3.5);
        Assert.InRange((toa.DispersionMeasure!.Value - Sky.StatedDm - sky.DmOffset) / toa.DispersionMeasureError!.Value, -3.5, 3.5);
        Assert.InRange(toa.Error / toa.FormalError, 1, 1.8);
        Assert.Empty(toa.Warnings);
    }
}
