using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>One pulse, with what each of its four features measures.</summary>
internal static class PulseFitPicture
{
    private const int CurveSteps = 300;

    /// <summary>
    /// A pulse that shows the fit well: bright, but not the brightest, which may be interference.
    /// </summary>
    public static int TypicalBright(PulseFeatureSet set)
    {
        int[] fitted = FittedByAmplitude(set, Enumerable.Range(0, set.PulseCount));
        return fitted.Length > 0 ? fitted[(int)(0.95 * fitted.Length)] : 0;
    }

    /// <summary>Those of the pulses that have a Gaussian, from faint to bright.</summary>
    public static int[] FittedByAmplitude(PulseFeatureSet set, IEnumerable<int> pulses)
    {
        var fitted = pulses.Where(pulse => set.Status[pulse] == PulseFitStatus.Fitted);
        return [.. fitted.OrderBy(pulse => set.Amplitude[pulse])];
    }

    public static Figure Draw(PulseFeatureSet set, int pulse)
    {
        string subject = Invariant($"{Wording.Row(set.Observation).ToLowerInvariant()} {pulse}");
        var figure = new Figure(Wording.Title(set.Source, subject), 180, 160) { Note = Note(set, pulse) };
        double[] samples = set.GetPulse(pulse);
        AddMainWindow(figure, set, pulse, samples);

        Axis phase = Wording.PhaseAxis(samples.Length);
        Panel whole = figure.Panel(phase, new Axis(Wording.ShortIntensity, Interval.Of(samples).Padded()), row: 1);
        ProfilePicture.ShadeComponents(figure, whole, set.Windows);
        whole.Trace(samples, Hues.Blue, 1);
        return figure;
    }

    private static string Note(PulseFeatureSet set, int pulse) => set.Status[pulse] switch
    {
        PulseFitStatus.Flagged => "Every channel is flagged, so this pulse has no features.",
        PulseFitStatus.NoPeak => "No Gaussian fits, so its width and position are the template's.",
        _ => Wording.Join(
            ", ",
            $"Amplitude {NumberText.Rounded(set.Amplitude[pulse])}",
            $"width {NumberText.Rounded(set.Width[pulse])} bins",
            $"position {NumberText.Rounded(set.Position[pulse], 4)} bins",
            $"energy {NumberText.Rounded(set.Energy[pulse])}"),
    };

    private static void AddMainWindow(Figure figure, PulseFeatureSet set, int pulse, double[] samples)
    {
        PhaseWindow main = set.Windows.Main;
        Point[] points = [.. main.Bins().Select(bin => new Point(bin, samples[bin]))];
        bool isFitted = set.Status[pulse] == PulseFitStatus.Fitted;
        var gaussian = new Gaussian(set.Position[pulse], set.Width[pulse]);
        double height = isFitted ? gaussian.HeightThrough(points) : 0;

        var phase = new Axis("Phase in the main window (bins)", new Interval(main.Start - 0.5, main.End + 0.5));
        Interval intensities = Interval.Of(points.Select(point => point.Y).Append(height)).Padded();
        Panel panel = figure.Panel(phase, new Axis(Wording.ShortIntensity, intensities));
        panel.Line(points, Hues.Blue);
        panel.Points(points, Hues.Blue, 4);
        figure.Key("Pulse", Hues.Blue, tag: 'P');
        if (isFitted)
        {
            AddGaussian(figure, panel, gaussian, height);
        }
    }

    private static void AddGaussian(Figure figure, Panel panel, Gaussian gaussian, double height)
    {
        var bins = Enumerable.Range(0, CurveSteps + 1).Select(step => panel.X.Range.At((double)step / CurveSteps));
        panel.Line(bins.Select(bin => new Point(bin, height * gaussian.At(bin))), Hues.Orange, 2.5f);
        figure.Key("Gaussian", Hues.Orange, tag: 'G');

        panel.Add(new Upright(gaussian.Position, Hues.Ink));
        figure.Key("Position", Hues.Ink, KeyShape.Dashes);

        var left = new Point(gaussian.Position - gaussian.Width / 2, height / 2);
        panel.Line([left, left with { X = left.X + gaussian.Width }], Hues.Red, 2.5f);
        figure.Key("Width", Hues.Red, tag: 'W');
    }

    /// <summary>A Gaussian of height 1, with its full width at half maximum, in bins.</summary>
    private readonly record struct Gaussian(double Position, double Width)
    {
        public double At(double bin) => Math.Pow(0.5, Math.Pow(2 * (bin - Position) / Width, 2));

        /// <summary>The features keep no height, so it is fitted again: Σ g·y / Σ g².</summary>
        public double HeightThrough(Point[] points)
        {
            double overlap = 0;
            double power = 0;
            foreach (Point point in points)
            {
                overlap += At(point.X) * point.Y;
                power += At(point.X) * At(point.X);
            }

            return overlap / power;
        }
    }
}
