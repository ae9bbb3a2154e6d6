using PulseStates.Core.Plotting;
using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Tests.Plotting;

public class PolarizationPictureTests
{
    [Fact]
    public void AnglesAreHalfThoseOfQAndUAndOnlyWhereTheyAreMeasured()
    {
        var profile = new PulseProfile([0, 9, 9, 9])
        {
            StokesQ = [0.1, 0, -3, 5],
            StokesU = [0.1, 5, -4, 0],
            StokesV = [0, 1, -1, 0],
            Noise = 0.1,
        };
        Figure figure = Describe(profile);
        Point[] angles = figure.Panels[0].Marks.OfType<Dots>().Single().Points;
        Assert.Equal([1, 2, 3], angles.Select(point => point.X));
        Assert.Equal([45, -63.43, 0], angles.Select(point => Math.Round(point.Y, 2)));
        Assert.Equal(28.65 * 0.1 / 5, angles[0].Error, 3);

        Curve linear = figure.Panels[1].Marks.OfType<Curve>().Single(curve => curve.Hue == Hues.Red);
        Assert.Equal([0, 4.999, 4.999, 4.999], linear.Points.Select(point => Math.Round(point.Y, 3)));
    }

    [Fact]
    public void ATemplateIsTurnedToTheMiddleWithEachChannelAtItsFrequency()
    {
        // The peak is at bin 1 of 8, and the high channel has a shoulder after it.
        double[] low = [0, 4, 0, 0, 0, 0, 0, 0];
        double[] high = [0, 2, 1, 0, 0, 0, 0, 0];
        var content = new TemplateSource("t", [0, 3, 0.5, 0, 0, 0, 0, 0])
        {
            Portrait = new Portrait([1500, 1300], [[high], [low]]),
        };
        Figure figure = TemplatePicture.Draw(new TemplateView("J0", content));

        Assert.Equal(3, figure.Panels[0].Marks.OfType<Upright>().Single().X);
        var portrait = (HeatMap)figure.Panels[1].Marks[0];
        double At(double bin, double frequency) => portrait.ValueOf(portrait.ColumnAt(bin), portrait.RowAt(frequency));
        Assert.Equal([1, 1, 0.5, 0], (double[])[At(4, 1500), At(4, 1300), At(5, 1500), At(5, 1300)]);
    }

    [Fact]
    public void ARangeOfBinsMustLieInAPictureByPhase()
    {
        var profile = new PulseProfile(new double[64]);
        Assert.Equal(new Interval(9.5, 20.5), Describe(profile, 10, 20).Panels[0].X.Range);
        Assert.Contains("0 to 63", Assert.Throws<PulseStatesException>(() => Describe(profile, 10, 64)).Message);
        Assert.Contains("not to ModelTest",
            Assert.Throws<PulseStatesException>(() => Describe(CampaignReportTests.TestOf(4), 1, 2)).Message);
    }

    private static Figure Describe(object value, params int[] bins) =>
        PulsePlot.Describe([new PlotSubject(value)], new PlotOptions { BinRange = bins.Length > 0 ? bins : null },
            new RunContext())[0];
}
