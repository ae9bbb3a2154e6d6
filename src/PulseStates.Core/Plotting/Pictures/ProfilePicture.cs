using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>A profile to draw.</summary>
/// <param name="Label">Its cluster or state, if it has one.</param>
/// <param name="Template">Scaled like the intensity; empty or zeros if there is none.</param>
internal sealed record ProfileCurve(string Source, double[] Intensity, int? Label = null, string Caption = "", double[]? Template = null)
{
    public static ProfileCurve Of(PulseProfile profile) =>
        new(profile.Source, profile.Intensity, Caption: $"{NumberText.Count(profile.PulseCount, "row")}, peak S/N {NumberText.Rounded(profile.SignalToNoise)}");

    public static ProfileCurve Of(ClusterTiming cluster) => new(
        cluster.Profile.Source, cluster.Profile.Intensity, cluster.Label, Invariant($"N = {cluster.PulseCount:N0}, w = {100 * cluster.Weight:0} %"), cluster.Template);

    public static ProfileCurve Of(PulseState state, string source) => new(source, state.Template, state.Label, Invariant($"{100 * state.Fraction:0.#} % of pulses"));

    public bool HasTemplate => Template?.Any(value => value != 0) == true;
}

/// <summary>Profiles on one pair of axes, and the template with its windows.</summary>
internal static class ProfilePicture
{
    public static Figure Draw(IReadOnlyList<ProfileCurve> curves)
    {
        bool oneSource = curves.All(curve => curve.Source == curves[0].Source);
        var figure = new Figure(Axis.Titled(oneSource ? curves[0].Source : "", curves.Count > 1 ? "mean profiles" : "mean profile"), 300);
        Plot plot = figure.Panel(Axis.Phase, Axis.Intensity);
        plot.Limits(Interval.OfCells(curves.Max(curve => curve.Intensity.Length)), Interval.Of(curves.SelectMany(curve => curve.Intensity)).Padded());
        foreach (var (index, curve) in curves.Index())
        {
            Color color = Hues.Of(curve.Label ?? index);
            string name = curve.Label is { } label ? Axis.Cluster(label) : oneSource ? "" : curve.Source;
            Trace(plot, curve, color);
            figure.Key(string.Join(": ", ((string[])[name, curve.Caption]).Where(part => part.Length > 0)), color);
        }

        if (curves.Any(curve => curve.HasTemplate))
        {
            figure.Key("Template", Hues.Ink);
        }

        return figure;
    }

    public static Figure Draw(PulseWindows windows)
    {
        Color main = Hues.Orange.WithAlpha(0.35), off = Hues.Gray.WithAlpha(0.3);
        var figure = new Figure(Axis.Titled(windows.Source, "the template and its windows"), 340)
        {
            Note = Invariant($"Main {windows.Main}, off-pulse {windows.OffPulse}; the template is turned by {windows.TemplateTurn} bins."),
        };
        Plot[] panels = [figure.Panel(figure.Cell(0, 2), null, "Intensity (arb.)"), figure.Panel(figure.Cell(1, 2), Axis.Phase, "Intensity (arb.)")];
        panels[0].Shade(windows.Main, main);
        panels[0].Shade(windows.OffPulse, off);
        figure.Key("Main", main, KeyShape.Patch);
        figure.Key("Off-pulse", off, KeyShape.Patch);
        ShadeComponents(figure, panels[1], windows);
        foreach (Plot plot in panels)
        {
            plot.Limits(Interval.OfCells(windows.BinCount), Interval.Of(windows.Template).Padded(0.08)).Trace(windows.Template, Hues.Ink);
        }

        panels[1].Line(windows.Peaks.Select(bin => ((double)bin, windows.Template[bin])), Hues.Red, 0, marker: 8);
        figure.Key("Peaks", Hues.Red, KeyShape.Patch);
        return figure;
    }

    public static void ShadeComponents(Figure figure, Plot plot, PulseWindows windows)
    {
        Color color = Hues.Green.WithAlpha(0.22);
        Array.ForEach(windows.Components, window => plot.Shade(window, color));
        figure.Key("Components", color, KeyShape.Patch);
    }

    public static void Trace(Plot plot, ProfileCurve curve, Color color)
    {
        plot.Trace(curve.Intensity, curve.HasTemplate ? color.WithAlpha(0.7) : color, curve.HasTemplate ? 2.5f : 1.5f);
        if (curve.HasTemplate)
        {
            plot.Trace(curve.Template!, Hues.Ink, 0.9f);
        }
    }
}
