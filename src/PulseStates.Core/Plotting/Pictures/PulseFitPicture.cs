using PulseStates.Core.Plotting.Drawing;
using ScottPlot;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>One pulse, with what each of its four features measures.</summary>
internal static class PulseFitPicture
{
    /// <summary>A pulse that shows the fit well: bright, but not the brightest, which may be interference.</summary>
    public static int TypicalBright(PulseFeatureSet set)
    {
        int[] fitted = [.. Enumerable.Range(0, set.PulseCount).Where(pulse => set.Status[pulse] == PulseFitStatus.Fitted).OrderBy(pulse => set.Amplitude[pulse])];
        return fitted.Length > 0 ? fitted[(int)(0.95 * fitted.Length)] : 0;
    }

    public static Figure Draw(PulseFeatureSet set, int pulse)
    {
        double[] samples = set.GetPulse(pulse);
        double position = set.Position[pulse], width = set.Width[pulse];
        PhaseWindow main = set.Windows.Main;
        var figure = new Figure(Axis.Titled(set.Source, Invariant($"{Axis.Row(set.Observation).ToLowerInvariant()} {pulse}")), 400)
        {
            Note = set.Status[pulse] switch
            {
                PulseFitStatus.Flagged => "Every channel is flagged, so this pulse has no features.",
                PulseFitStatus.NoPeak => "No Gaussian fits, so its width and position are the template's.",
                _ => $"Amplitude {NumberText.Rounded(set.Amplitude[pulse])}, width {NumberText.Rounded(width)} bins, " +
                    $"position {NumberText.Rounded(position, 4)} bins, energy {NumberText.Rounded(set.Energy[pulse])}",
            },
        };
        var window = new Interval(main.Start - 0.5, main.End + 0.5);
        Plot near = figure.Panel(figure.Cell(0, 2, gap: 60), "Phase in the main window (bins)", "Intensity (arb.)");
        near.Line(main.Bins().Select(bin => ((double)bin, samples[bin])), Hues.Blue, marker: 4);
        figure.Key("Pulse", Hues.Blue);

        double height = 0;
        if (set.Status[pulse] == PulseFitStatus.Fitted)
        {
            // The features keep the centre and the width; the height that goes with them is a linear fit.
            double Shape(double bin) => Math.Pow(0.5, Math.Pow(2 * (bin - position) / width, 2));
            height = main.Bins().Sum(bin => Shape(bin) * samples[bin]) / main.Bins().Sum(bin => Shape(bin) * Shape(bin));
            near.Line(Enumerable.Range(0, 301).Select(i => window.At(i / 300.0)).Select(bin => (bin, height * Shape(bin))), Hues.Orange, 2.5f);
            near.Add.VerticalLine(position, 1.5f, Hues.Ink, LinePattern.DenselyDashed);
            near.Line([(position - width / 2, height / 2), (position + width / 2, height / 2)], Hues.Red, 2.5f);
            figure.Key("Gaussian", Hues.Orange);
            figure.Key("Position", Hues.Ink, KeyShape.Dashes);
            figure.Key("Width", Hues.Red);
        }

        near.Limits(window, Interval.Of(main.Bins().Select(bin => samples[bin]).Append(height)).Padded());
        Plot whole = figure.Panel(figure.Cell(1, 2, gap: 60), Axis.Phase, "Intensity (arb.)");
        ProfilePicture.ShadeComponents(figure, whole, set.Windows);
        whole.Limits(Interval.OfCells(samples.Length), Interval.Of(samples).Padded()).Trace(samples, Hues.Blue, 1);
        return figure;
    }
}
