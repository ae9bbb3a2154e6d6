using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>Profiles on one pair of axes, and the template with its windows.</summary>
internal static class ProfilePicture
{
    public static Figure Draw(IReadOnlyList<ProfileCurve> curves)
    {
        string source = Wording.CommonSource(curves.Select(curve => curve.Source));
        var figure = new Figure(Wording.Title(source, curves.Count > 1 ? "mean profiles" : "mean profile"), 300);
        var bins = Interval.OfCells(curves.Max(curve => curve.Intensity.Length));
        Interval intensities = Interval.Of(curves.SelectMany(curve => curve.Intensity)).Padded();
        Panel panel = figure.Panel(Wording.PhaseAxis(bins), new Axis(Wording.Intensity, intensities));
        foreach (var (index, curve) in curves.Index())
        {
            Hue hue = Hues.Of(curve.Label ?? index);
            Trace(panel, curve, hue);
            if (curve.Label is { } label)
            {
                string text = Wording.Join(": ", Wording.Cluster(label), curve.Caption);
                figure.Key(text, hue, tag: Wording.ClusterTag(label));
            }
            else
            {
                figure.Key(Wording.Join(": ", curve.Source == source ? "" : curve.Source, curve.Caption), hue);
            }
        }

        if (curves.Any(curve => curve.HasTemplate))
        {
            figure.Key("Template", Hues.Ink, tag: 'T');
        }

        return figure;
    }

    public static Figure Draw(PulseWindows windows)
    {
        string turn = Invariant($"the template is turned by {windows.TemplateTurn} bins");
        var figure = new Figure(Wording.Title(windows.Source, "the template and its windows"), 165, 165)
        {
            Note = $"Main {windows.Main}, off-pulse {windows.OffPulse}; {turn}.",
        };
        Axis phase = Wording.PhaseAxis(windows.BinCount);
        var intensity = new Axis(Wording.ShortIntensity, Interval.Of(windows.Template).Padded(0.08));

        Panel upper = figure.StackedPanel(phase, intensity, 0);
        Shade(figure, upper, "Main", Hues.Orange.Faded(0.35), windows.Main);
        Shade(figure, upper, "Off-pulse", Hues.Gray.Faded(0.3), windows.OffPulse);
        upper.Trace(windows.Template, Hues.Ink);

        Panel lower = figure.StackedPanel(phase, intensity, 1);
        ShadeComponents(figure, lower, windows);
        lower.Trace(windows.Template, Hues.Ink);
        lower.Points(windows.Peaks.Select(bin => new Point(bin, windows.Template[bin])), Hues.Red);
        figure.Key("Peaks", Hues.Red, KeyShape.Dot);
        return figure;
    }

    public static void ShadeComponents(Figure figure, Panel panel, PulseWindows windows) =>
        Shade(figure, panel, "Components", Hues.Green.Faded(0.22), windows.Components);

    public static void Trace(Panel panel, ProfileCurve curve, Hue hue)
    {
        if (curve.HasTemplate)
        {
            panel.Trace(curve.Intensity, hue.Faded(0.7), 2.5f);
            panel.Trace(curve.Template!, Hues.Ink, 0.9f);
        }
        else
        {
            panel.Trace(curve.Intensity, hue);
        }
    }

    private static void Shade(Figure figure, Panel panel, string name, Hue hue, params PhaseWindow[] windows)
    {
        Array.ForEach(windows, window => panel.Shade(window, hue));
        figure.Key(name, hue, KeyShape.Patch, tag: name[0]);
    }
}
