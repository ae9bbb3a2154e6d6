using PulseStates.Core.Plotting.Figures;

namespace PulseStates.Core.Plotting.Pictures;

/// <summary>A template: its profile, with any polarization, above its portrait across the band.</summary>
internal static class TemplatePicture
{
    // An output with fewer rows has no room for the change of shape as well.
    private const int RowsForBothImages = 50;

    /// <param name="imageRows">How many rows of an image the output can tell apart, if it has a
    /// limit.</param>
    public static Figure Draw(TemplateView template, int? imageRows = null)
    {
        StokesProfile? stokes = template.Stokes();
        bool hasPortrait = template.Frequencies.Length > 1;
        bool showsChange = hasPortrait && (imageRows ?? RowsForBothImages) >= RowsForBothImages;
        List<float> heights = stokes is null ? [220] : [100, 200];
        int portraitRow = heights.Count;
        heights.AddRange(hasPortrait ? [130] : []);
        heights.AddRange(showsChange ? [130] : []);

        var figure = new Figure(Wording.Title(template.Source, "the template"), [.. heights])
        {
            Note = Wording.Join(" ", template.Note, hasPortrait ? "Each channel is scaled to its own peak." : null),
        };
        Axis phase = Wording.PhaseAxis(template.Intensity.Length);
        AddProfile(figure, phase, template, stokes);
        if (hasPortrait)
        {
            AddPortrait(figure, portraitRow, phase, template, showsChange);
        }

        return figure;
    }

    /// <summary>Its polarization alone.</summary>
    public static Figure DrawPolarization(TemplateView template)
    {
        var figure = new Figure(Wording.Title(template.Source, "the template's polarization"), 120, 260)
        {
            Note = template.Note,
        };
        Axis phase = Wording.PhaseAxis(template.Intensity.Length);
        AddProfile(figure, phase, template, template.Stokes());
        return figure;
    }

    private static void AddProfile(Figure figure, Axis phase, TemplateView template, StokesProfile? stokes)
    {
        double[]? data = template.Data();
        Panel panel;
        if (stokes is null)
        {
            Interval range = Interval.Of([.. template.Intensity, .. data ?? []]).Padded();
            panel = figure.StackedPanel(phase, new Axis(Wording.ShortIntensity, range), 0);
            panel.Trace(template.Intensity, Hues.Ink);
            figure.Key("Template", Hues.Ink);
        }
        else
        {
            panel = PolarizationPicture.AddPanels(figure, phase, stokes);
        }

        if (data is not null)
        {
            var points = data.Select((value, bin) => new Point(bin, value));
            panel.AddBehind(new Dots([.. points.Where(point => point.IsFinite)], Hues.Gray, 3));
            figure.Key("Before smoothing", Hues.Gray, KeyShape.Dot);
        }

        panel.Add(new Upright(template.Turn, Hues.Green));
        figure.Key("Bin 0", Hues.Green, KeyShape.Dashes);
    }

    private static void AddPortrait(Figure figure, int row, Axis phase, TemplateView template, bool showsChange)
    {
        var band = new CellAxis(template.Frequencies, Wording.Frequency, "Channel");
        double[][] shapes = [.. template.Channels().Select(OverPeak)];
        void AddImage(int at, double[][] image, Axis scale)
        {
            int BinAt(double place) => (int)(phase.Range.Fraction(place) * image[0].Length);
            var map = new HeatMap(BinAt, band.CellAt, (bin, channel) => image[channel][bin], scale);
            figure.StackedPanel(phase, band.Axis, at).Add(map);
        }

        AddImage(row, shapes, new Axis("Over the peak", new Interval(0, 1)));
        if (showsChange)
        {
            double[][] changes = ChangesInPercent(shapes);
            double largest = Interval.Quantile(Interval.Sorted(changes.SelectMany(Sizes)), 0.99);
            AddImage(row + 1, changes, new Axis("Less mean (%)", Interval.Of([-largest, largest])));
        }
    }

    private static IEnumerable<double> Sizes(double[] values) => values.Select(Math.Abs);

    private static double[] OverPeak(double[] profile)
    {
        double peak = profile.Max();
        return Array.ConvertAll(profile, value => peak > 0 ? value / peak : double.NaN);
    }

    /// <summary>[channel][bin]: each shape less the mean of all.</summary>
    private static double[][] ChangesInPercent(double[][] shapes)
    {
        double[][] live = Array.FindAll(shapes, shape => double.IsFinite(shape[0]));
        double[] mean = [.. shapes[0].Select((_, bin) => live.Sum(shape => shape[bin]) / live.Length)];
        double[] ChangeOf(double[] shape) => [.. shape.Select((value, bin) => 100 * (value - mean[bin]))];
        return Array.ConvertAll(shapes, ChangeOf);
    }
}
