using PulseStates.Core.Clustering;
using PulseStates.Core.Plotting;
using PulseStates.Core.Plotting.Drawing;
using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.Simulation;
using PulseStates.Tests.Clustering;

namespace PulseStates.Tests.Plotting;

public class PlotTests
{
    // The first of Okabe and Ito's colors, and the top of Viridis.
    private const string Blue = "#0072B2", Orange = "#E69F00", Green = "#009E73", Purple = "#CC79A7",
        Yellow = "#FDE725";

    [Theory]
    [InlineData(PlotKind.PulseStack, "Mean (arb.)")]
    [InlineData(PlotKind.Profile, "Phase (bins)", "Intensity (arb. units)")]
    [InlineData(PlotKind.DynamicSpectrum, "Time (s)", "Frequency (MHz)", "Scale factor / mean", "0.2")]
    [InlineData(PlotKind.RfiMask, "Pulse", "Frequency (MHz)", "Flagged (%)")]
    [InlineData(PlotKind.Windows, "Phase (bins)", "Main", "Off-pulse", "Components")]
    [InlineData(PlotKind.PulseFit, "Phase in the main window (bins)", "Gaussian")]
    [InlineData(PlotKind.Features3D, "Energy (arb.)", "Width (bins)", "Amplitude (arb.)")]
    [InlineData(PlotKind.Pairs, "Position (bins)", "Cluster 3")]
    [InlineData(PlotKind.Ridge, "Position (bins)", "Amplitude (arb. units)")]
    [InlineData(PlotKind.ClusterProfiles, "Mean (arb.)", "Cluster 0", "Cluster 3")]
    [InlineData(PlotKind.ClusterOffsets, "Shift (µs)", "Offset (µs)", "Formal σ (µs)", "Pulses")]
    [InlineData(PlotKind.ErrorCurve, "Number of clusters, k", "Formal error (µs)", "Unclustered")]
    [InlineData(PlotKind.Residuals, "Residual (µs)", "Conventional")]
    public void EachLabelIsDrawnOnce(PlotKind kind, params string[] labels)
    {
        string[] texts = Drawn.Texts(kind, Drawn.Sweep[^1]);
        Assert.All(labels, label => Assert.Single(texts, label));
    }

    [Theory]
    [InlineData(PlotKind.Features3D)]
    [InlineData(PlotKind.Pairs)]
    [InlineData(PlotKind.ClusterProfiles)]
    [InlineData(PlotKind.ClusterOffsets)]
    public void ThreeClustersHaveTheSameThreeColorsInEveryPlot(PlotKind kind)
    {
        int Count(string color) => Drawn.Places(Drawn.Tint(color), kind, Drawn.Sweep[1]).Length;
        int[] used = [Count(Blue), Count(Orange), Count(Green)];
        Assert.True(used.Min() > 600 && Count(Purple) < used.Min() / 10, string.Join(", ", used));
    }

    [Fact]
    public void AClusterDrawnAloneKeepsItsColor()
    {
        ClusterTiming third = Drawn.Sweep[1].Clusters[2];
        Assert.True(Drawn.Places(Drawn.Tint(Green), null, third).Length > 500);
        Assert.Empty(Drawn.Places(Drawn.Tint(Blue), null, third));
    }

    [Fact]
    public void TextIsDrawnInTheBundledFont()
    {
        Assert.True(BundledFont.Typeface.ContainsGlyphs("µσ−×…"));
        Assert.Same(BundledFont.Typeface, ScottPlot.Fonts.GetTypeface("No such font", true, false));
        Assert.True(Drawn.Places(pixel => pixel.Red < 80, PlotKind.Profile, Drawn.Sweep[0])
            .Count(place => place.Y < 0.07) > 300);
    }

    [Theory]
    [InlineData(700, 900)]
    [InlineData(900, 700)]
    public void HighFrequenciesAreAtTheTopInEitherOrderOfChannels(double first, double second)
    {
        var scale = new double[2, 2];
        scale[0, first > second ? 0 : 1] = 1;
        var bright =
            Drawn.Places(Drawn.Tint(Yellow), null, new DynamicSpectrum(scale, [first, second], [10, 30], [0, 5]));
        Assert.InRange(bright.Average(place => place.X), 0.2, 0.4);
        Assert.InRange(bright.Average(place => place.Y), 0.2, 0.4);
    }

    [Fact]
    public void AMaskShowsEachCleanerWhereItFlagged()
    {
        var observation = new PulseObservation(new ArraySource(ArraySource.Describe(10, 4, 8), (_, _) => new float[8]));
        static byte FlagOf(int cell) =>
            (byte)(cell / 4 == 0 ? CellFlag.FirstCleaner : cell % 4 == 0 ? CellFlag.FirstCleaner + 1 : CellFlag.Clean);
        byte[] flags = [.. Enumerable.Range(0, 40).Select(FlagOf)];
        var mask = new RfiMask(observation, flags, ["Clean", "ZeroWeight", "Invalid", "First", "Second"]);
        Assert.InRange(Drawn.Places(Drawn.Tint(Blue), null, mask).Average(place => place.X), 0.12, 0.19);
        Assert.InRange(Drawn.Places(Drawn.Tint(Orange), null, mask).Average(place => place.Y), 0.65, 0.85);
        Assert.Superset(new HashSet<string> { "First 10 %", "Second 22.5 %" }, Drawn.Texts(null, mask).ToHashSet());
    }

    [Fact]
    public void TheRidgeGivesAKnownLeadInBinsAndMicroseconds()
    {
        // A bin is 10 ms / 8, and the brightest 1 % come three bins early.
        PulseFeatureSet features = FeatureTables.From(
            [.. Enumerable.Range(0, 2000).Select(pulse => new double[] { pulse, 1, pulse < 1980 ? 5 : 2, 1 })]);
        Assert.Contains("The brightest interval's median is 3.0 bins (3750 µs) earlier than the faintest's.",
            Drawn.Texts(PlotKind.Ridge, features));
    }

    [Fact]
    public void ResidualsThatStraddleHalfATurnStayTogether()
    {
        // Half a turn is 8,000 µs, so these lie at 7,998, 8,000 and 8,002.
        object[] toas = [.. new double[] { 7998, 8000, -7998 }.Select(
            offset => new PulseToa { Period = 0.016, Offset = offset, Error = 1 })];
        Assert.Contains("Conventional: scatter 2.00 µs", Drawn.Texts(null, toas));
    }

    [Fact]
    public void AnErrorCurveNamesItsLinesByWhatDiffers()
    {
        ClusterToa Noisy(ClusterToa toa) => toa with
        {
            Observation = toa.Observation with { Steps = toa.Observation.Steps with { Noise = [new(1.5, 0)] } },
        };
        var lines = ErrorCurvePicture.Lines(
            [.. Drawn.Sweep.Reverse().Concat(Drawn.Sweep.Select(Noisy)).Select(toa => (toa, (string)null))]);
        Assert.Equal(["no added noise", "+1.5 σ noise"], lines.Select(line => line.Name));
        Assert.All(lines, line => Assert.Equal([2, 3, 4], line.Toas.Select(toa => toa.ClusterCount)));
    }

    [Fact]
    public void AnHourOfPulsesMakesASmallFile()
    {
        double[][] rows = FeatureTables.Blobs(216_704, 4, separation: 4);
        PulseClustering clustering =
            FeatureTables.Cluster(rows, new ClusteringOptions { Label = [.. rows.Select((_, pulse) => pulse % 4)] })[0];
        Assert.InRange(Drawn.File(PlotKind.Features3D, false, clustering).Length, 20_000, 300_000);
        Assert.InRange(Drawn.File(PlotKind.Pairs, true, clustering).Length, 20_000, 500_000);
    }

    [Fact]
    public void ANameStaysTextInAnSvg() =>
        Assert.Contains("<a href=\"x\">&?: mean profile",
            Drawn.Texts(null, new PulseProfile([0, 1, 0]) { Source = "<a href=\"x\">&\u0001" }));

    [Fact]
    public void PulsesThatAreAllNoiseStillGiveEveryPicture()
    {
        ClusterToa toa = Drawn.SweepOf(
            new SimulationOptions { PulseCount = 12, ChannelCount = 4, BinCount = 32, SignalToNoise = 1e-6 })[^1];
        Assert.All(Enum.GetValues<PlotKind>().Where(new PlotSubject(toa).Has),
            kind => Assert.DoesNotContain(Drawn.Texts(kind, toa), text => text.Contains("NaN")));
    }

    [Theory]
    [InlineData(0.05678, 3, "0.0568")]
    [InlineData(216704, 3, "216704")]
    [InlineData(-1.234e-7, 3, "-1.23e-7")]
    [InlineData(double.NaN, 3, "-")]
    public void NumbersKeepTheirSignificantDigits(double value, int digits, string text) =>
        Assert.Equal(text, NumberText.Rounded(value, digits));
}
