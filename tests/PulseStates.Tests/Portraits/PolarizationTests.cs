using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;
using PulseStates.Core.Storage;
using PulseStates.Core.Timing;
using PulseStates.Core.Timing.Wideband;

namespace PulseStates.Tests.Portraits;

public class PolarizationTests
{
    private static readonly Sky Faulty = new()
    {
        Shift = -9.6,
        Polarized = 0.7,
        Gain = channel => 0.5 + 0.2 * channel,
        Jones = channel => Sky.Receiver(1.4 + 0.3 * channel, 0.15 + 0.03 * channel, 0.4 * channel),
    };

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(false, 0.01)]
    public void AnyReceiverIsFittedAway(bool isMirrored, double dmOffset)
    {
        Sky sky = Faulty with { IsMirrored = isMirrored, DmOffset = dmOffset };
        PulseToa toa = sky.Time(wideband: dmOffset != 0, polarization: true);
        Assert.InRange(sky.Miss(toa) / toa.Error, -3.5, 3.5);
        Assert.Equal(1, toa.GoodnessOfFit, 0.1);
        Assert.Equal(Sky.StatedDm + dmOffset, toa.DispersionMeasure ?? Sky.StatedDm, 3.5 * toa.DispersionMeasureError ?? 0);
        Assert.Empty(toa.Warnings);
        Assert.True(Math.Abs(sky.Miss(sky.Time())) > 10 * toa.Error);
    }

    [Theory]
    [InlineData(0.7, 0.02)]
    [InlineData(1, 0.02)]
    [InlineData(0.7, 0.3)]
    public void FormalErrorsHoldWhatTheResponseCosts(double polarized, double noise)
    {
        Sky[] skies = [.. Enumerable.Range(1, 100).Select(seed => Faulty with { Seed = seed, Rows = 1, Channels = 4, Polarized = polarized, Noise = noise })];
        TemplateSource template = skies[0].Template();
        Assert.Equal(1, skies.Select(sky => Score(sky, sky.Time(template, wideband: false, polarization: true))).Rms(), 0.22);
    }

    [Theory]
    [InlineData(0, 0.02)]
    [InlineData(0.02, 0.2)]
    [InlineData(0.1, 0.4)]
    public void TooLittlePolarizationMakesNothingWorse(double polarized, double noise)
    {
        Sky[] skies = [.. Enumerable.Range(1, 40).Select(seed => new Sky { Seed = seed, Rows = 1, Evolution = 0, Polarized = polarized, Noise = noise })];
        double Scatter(bool polarization) => skies.Select(sky => sky.Miss(sky.Time(wideband: false, polarization: polarization))).Rms();
        Assert.InRange(Scatter(true) / Scatter(false), 0.85, 1.08);
    }

    [Fact]
    public void DataOrTemplateWithoutPolarizationAreRefused()
    {
        Sky plain = Faulty with { Polarized = null };
        var ofData = Assert.Throws<PulseStatesException>(() => plain.Time(Faulty.Template(), polarization: true));
        var ofTemplate = Assert.Throws<PulseStatesException>(() => Faulty.Time(plain.Template(), polarization: true));
        Assert.Equal(["PolarizationRequired", "PolarizationRequired"], [ofData.ErrorId, ofTemplate.ErrorId]);
        Assert.Contains("New-PulseTemplate", ofTemplate.Message);
    }

    [Fact]
    public void PolarizationThatNoReceiverGivesIsDoubted()
    {
        PulseToa toa = (Faulty with { Polarized = 0.1 }).Time(Faulty.Template(), polarization: true);
        Assert.Contains(toa.Warnings, warning => warning.Contains("no receiver"));
    }

    [Fact]
    public void CollapsedRowsHaveTheReferenceShapeAndPullsAreTheRowsJitter()
    {
        Sky sky = Faulty with { Noise = 0.002, DmOffset = 0.03, Jitter = 0.05 };
        PulseObservation observation = sky.Observe(sky.Template());
        using var pass = PortraitPass.Run(observation, new FitOptions(true, true), new RunContext());
        var collapser = new BandCollapser(pass.Fit, pass.Sums.Sum);
        var filter = new PullFilter(pass.Fit, pass.Sums.Sum);
        double[] jitter = [.. Enumerable.Range(0, sky.Rows).Select(row => sky.Jitter * new Core.Numerics.SeededRandom(sky.Seed, row, -1).NextGaussian())];
        double[] mean = new double[4 * sky.Bins];
        float[] collapsed = new float[mean.Length];
        void Add(PulseBatch batch)
        {
            for (int row = 0; row < batch.PulseCount; row++)
            {
                float weight = collapser.Collapse(batch, row, collapsed).Weight;
                Core.Numerics.Rows.Accumulate(mean, collapsed, weight / sky.Rows);
                Assert.Equal(jitter[batch.FirstPulse + row] - jitter.Average(), sky.Rows * filter.Of(batch, row).Shift, 0.004);
            }
        }

        var location = new PulseLocation(pass.Templates.Windows, 1, 1);
        new PulsePass(observation, location, null) { Resolution = pass.Sums.Resolution }.Run(Add, new RunContext());
        double[] expected = [.. pass.Templates.Reference.SelectMany(stokes => pass.Templates.ToProfile(stokes, pass.Fit.Shift))];
        Assert.All(expected.Zip(mean), pair => Assert.Equal(pair.First, pair.Second, 0.002));
    }

    [Fact]
    public void SumsAreStoredAndAdd()
    {
        using var pass = PortraitPass.Run(Faulty.Observe(Faulty.Template()), new FitOptions(true, true), new RunContext());
        var stored = System.Text.Json.JsonSerializer.Deserialize<PortraitSum>(StoredJson.Write(pass.Sums.Sum), System.Text.Json.JsonSerializerOptions.Web);
        Assert.True(stored.IsWhole(pass.Sums.Resolution, Faulty.Bins));

        var twice = new PortraitSum(stored.Resolution, stored.BinCount);
        twice.Add(stored, 1.25);
        twice.Add(stored, 1.25);
        PortraitFit fit = new PortraitFitter(MeanPortrait.Of(twice), pass.Templates).FitWithDispersion();
        Assert.Equal(pass.Fit.Shift + 1.25, fit.Shift, 1e-5);
        Assert.Equal(pass.Fit.FormalShiftError / Math.Sqrt(2), fit.FormalShiftError, 1e-7);
    }

    /// <summary>Those of 2021-01-31 on. Their total intensities scatter by 1.5 µs, and an independent matrix fit gives 0.10.</summary>
    [SkippableFact]
    public void RealUncalibratedDaysAgree()
    {
        string[] files = [.. Directory.GetFiles(SharedData.Data("../days/J0437-4715"), "*.rf").Order()];
        PulseObservation[] days = Array.ConvertAll(files, file => Stages.Open(file));
        TemplateSource template = Core.Templates.TemplateBuilder.Build(days[..2], new RunContext()).Content;
        double[] offsets = Array.ConvertAll(
            days[2..], day => ConventionalTimer.Measure(day with { GivenTemplate = template }, new FitOptions(Polarization: true), new RunContext()).Offset);
        Assert.InRange(MathNet.Numerics.Statistics.Statistics.StandardDeviation(offsets), 0, 0.13);
    }

    private static double Score(Sky sky, PulseToa toa) => sky.Miss(toa) / toa.Error;
}
