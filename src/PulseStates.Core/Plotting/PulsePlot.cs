using PulseStates.Core.Plotting.Drawing;
using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting;

/// <summary>From pipeline objects to the figures that show them, and on to a file's bytes.</summary>
internal static class PulsePlot
{
    public static byte[] Render(
        IReadOnlyList<PlotSubject> subjects, PlotOptions options, bool svg, RunContext context)
    {
        var sheet = new Sheet(Describe(subjects, options, context));
        return svg ? sheet.ToSvg(options.Width) : sheet.ToPng(options.Width);
    }

    public static List<Figure> Describe(
        IReadOnlyList<PlotSubject> subjects, PlotOptions options, RunContext context)
    {
        const int most = PlotChoice.MostFigures;
        PlotKind kind = PlotChoice.KindOf(subjects, options);
        PlotSubject[][] groups = PlotChoice.Groups(subjects, kind);
        if (groups.Length > most)
        {
            string rest = Invariant($"the last {groups.Length - most} are left out");
            context.Warn(Invariant($"One command draws {most} pictures, so {rest}. Send them to another."));
        }

        context.Verbose($"Drawing {kind}.");
        List<Figure> figures = [];
        foreach (PlotSubject[] group in groups.Take(most))
        {
            context.Token.ThrowIfCancellationRequested();
            CheckPulse(options.Pulse, group[0].Observation);
            Figure figure = Draw(kind, group, options, context);
            figure.Title = options.Title ?? figure.Title;
            if (options.BinRange is not null)
            {
                Zoom(figure, options.BinRange, kind);
            }

            figures.Add(figure);
        }

        return figures;
    }

    private static void CheckPulse(int? pulse, PulseObservation? observation)
    {
        if (pulse >= observation?.PulseCount)
        {
            string range = Invariant($"the pulses of {observation.Name} run from 0 to {observation.PulseCount - 1}");
            throw new PulseStatesException("InvalidSetting", Invariant($"-Pulse is {pulse}, but {range}."));
        }
    }

    private static void Zoom(Figure figure, int[] bins, PlotKind kind)
    {
        Panel[] panels = [.. figure.Panels.Where(panel => panel.X.IsPhase)];
        if (panels.Length == 0)
        {
            throw PlotChoice.Misplaced("-BinRange", "pictures by phase", kind);
        }

        // Every such picture traces a whole profile, even where it shows a part.
        var traces = panels.SelectMany(panel => panel.Marks.OfType<Curve>());
        int binCount = traces.Select(trace => trace.Points.Length).DefaultIfEmpty().Max();
        if (bins is not [>= 0 and var first, var last] || first >= last || last >= binCount)
        {
            string message = Invariant($"-BinRange takes a first bin and a later one, from 0 to {binCount - 1}.");
            throw new PulseStatesException("InvalidSetting", message);
        }

        Array.ForEach(panels, panel => panel.X = panel.X with { Range = new Interval(first - 0.5, last + 0.5) });
    }

    private static Figure Draw(PlotKind kind, PlotSubject[] group, PlotOptions options, RunContext context)
    {
        PlotSubject first = group[0];
        return kind switch
        {
            PlotKind.PulseStack => StackPicture.Draw(first.Reduce(context), options.Pulse ?? 0, options.ImageRows),
            PlotKind.Profile => ProfilePicture.Draw(ProfilesOf(group, context)),
            PlotKind.DynamicSpectrum => SpectrumPicture.Draw(first.Spectrum(context)),
            PlotKind.RfiMask => MaskPicture.Draw(first.Mask(context)),
            PlotKind.Windows => ProfilePicture.Draw(first.FindWindows(context)),
            PlotKind.PulseFit => PulseFitPicture.Draw(first.Features!, options.Pulse ?? PulseOf(first)),
            PlotKind.Features3D => Features3DPicture.Draw(CloudOf(group)),
            PlotKind.Pairs => PairsPicture.Draw(CloudOf(group)),
            PlotKind.Ridge => RidgePicture.Draw(CloudOf(group)),
            PlotKind.ClusterProfiles => DrawClusterProfiles(group),
            PlotKind.ClusterOffsets => ClusterOffsetsPicture.Draw(SourceOf(first), ClustersOf(group)),
            PlotKind.ErrorCurve => ErrorCurvePicture.Draw([.. group.Select(each => (each.Timing!, each.Series))]),
            PlotKind.Residuals => ResidualsPicture.Draw(All<PulseToa>(group)),
            PlotKind.DispersionMeasures => TrendPicture.Draw(Quantity.DispersionMeasure, All<PulseToa>(group)),
            PlotKind.Template => TemplatePicture.Draw(first.Template!, options.ImageRows),
            PlotKind.Polarization => DrawPolarization(first, context),
            PlotKind.ModelTest => ModelTestPicture.Draw((PulseStateModelTest)first.Value),
            _ => TwoStatesPicture.Draw((TwoStatePrecision)first.Value),
        };
    }

    private static Figure DrawClusterProfiles(PlotSubject[] group)
    {
        PlotSubject first = group[0];
        ProfileCurve[] curves = first.Value switch
        {
            PulseClustering clustering => ClusterProfilesPicture.MeansOf(clustering),
            PulseStateModel => first.Curves!,
            _ => [.. ClustersOf(group).Select(ProfileCurve.Of)],
        };
        return ClusterProfilesPicture.Draw(SourceOf(first), curves, first.Windows, first.Clustering);
    }

    private static Figure DrawPolarization(PlotSubject subject, RunContext context) =>
        subject.Value is PulseTemplate template
            ? TemplatePicture.DrawPolarization(TemplateView.Of(template))
            : PolarizationPicture.Draw(subject.PolarizedProfile(context));

    private static T[] All<T>(PlotSubject[] group) => [.. group.Select(subject => subject.Value).OfType<T>()];

    private static string SourceOf(PlotSubject subject) =>
        subject.Timing?.Source ?? subject.Features?.Source ?? subject.Curves?.FirstOrDefault()?.Source ?? "";

    private static int PulseOf(PlotSubject subject) =>
        (subject.Value as PulseFeature)?.Pulse ?? PulseFitPicture.TypicalBright(subject.Features!);

    /// <summary>Results of one feature set have one mean profile between them.</summary>
    private static ProfileCurve[] ProfilesOf(PlotSubject[] group, RunContext context)
    {
        var distinct = group.DistinctBy(subject => subject.Features ?? new object());
        return [.. distinct.SelectMany(subject => subject.Profiles(context))];
    }

    /// <summary>Rows of -PerPulse draw their own pulses; anything else draws the whole set.</summary>
    private static FeatureCloud CloudOf(PlotSubject[] group)
    {
        PulseFeature[] rows = All<PulseFeature>(group);
        var pulses = rows.Length == group.Length ? rows.Select(row => row.Pulse) : null;
        return new FeatureCloud(group[0].Features!, group[0].Clustering, pulses);
    }

    private static ClusterTiming[] ClustersOf(PlotSubject[] group) =>
        group[0].Timing is { } toa ? [.. toa.Clusters] : All<ClusterTiming>(group);
}
