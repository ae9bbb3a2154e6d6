using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>The field's usual picture: total, linear and circular power under the position angle.</summary>
internal static class PolarizationPicture
{
    // An angle is drawn where L passes both so many times the noise and this part of its own peak.
    private const double LeastSignalToNoise = 4;
    private const double LeastPartOfPeak = 0.01;

    public static Figure Draw(PulseProfile profile)
    {
        var figure = new Figure(Wording.Title(profile.Source, "polarization"), 120, 260)
        {
            Note = ProfileCurve.Of(profile).Caption,
        };
        Axis phase = Wording.PhaseAxis(profile.BinCount);
        AddPanels(figure, phase, StokesProfile.Of(profile));
        return figure;
    }

    /// <summary>Fills the first two rows of a figure, and gives the second.</summary>
    public static Panel AddPanels(Figure figure, Axis phase, StokesProfile stokes)
    {
        double[] linear = [.. Enumerable.Range(0, stokes.I.Length).Select(stokes.Linear)];
        AddAngles(figure, phase, stokes, linear);

        Interval range = Interval.Of([.. stokes.I, .. linear, .. stokes.V]).Padded();
        Panel panel = figure.StackedPanel(phase, new Axis(Wording.ShortIntensity, range), 1);
        panel.Trace(stokes.V, Hues.Blue, 1.3f);
        panel.Trace(linear, Hues.Red, 1.3f);
        panel.Trace(stokes.I, Hues.Ink);
        figure.Key("Total", Hues.Ink, tag: 'I');
        figure.Key("Linear", Hues.Red, tag: 'L');
        figure.Key("Circular", Hues.Blue, tag: 'V');
        return panel;
    }

    private static void AddAngles(Figure figure, Axis phase, StokesProfile stokes, double[] linear)
    {
        double least = Math.Max(LeastSignalToNoise * stokes.Noise, LeastPartOfPeak * linear.Max());
        var bins = Enumerable.Range(0, linear.Length).Where(bin => linear[bin] > least);
        var angles = bins.Select(bin => new Point(bin, stokes.PositionAngle(bin), stokes.PositionAngleError(bin)));
        var degrees = new Axis("P.A. (deg)", new Interval(-98, 98)) { FixedTicks = Tick.Numbered(-90, 0, 90) };
        figure.StackedPanel(phase, degrees, 0).Points(angles, Hues.Ink, 3);
    }
}
