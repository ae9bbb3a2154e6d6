using PulseStates.Core.Plotting.Drawing;
using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting;

/// <summary>What to draw, beyond the objects themselves.</summary>
internal sealed record PlotOptions
{
    /// <summary>Null for the objects' natural picture.</summary>
    public PlotKind? Kind { get; init; }

    /// <summary>The pulse of a PulseFit, or the first of a PulseStack.</summary>
    public int? Pulse { get; init; }

    public string? Title { get; init; }

    /// <summary>In pixels.</summary>
    public int? Width { get; init; }
}

/// <summary>Chooses the picture for some pipeline objects and draws it. Objects that cannot share axes get a figure each.</summary>
internal static class PulsePlot
{
    private const int MostFigures = 16;

    public static byte[] Render(IReadOnlyList<PlotSubject> subjects, PlotOptions options, bool svg, RunContext context)
    {
        using Sheet sheet = Draw(subjects, options, context);
        return svg ? sheet.ToSvg(options.Width) : sheet.ToPng(options.Width);
    }

    public static Sheet Draw(IReadOnlyList<PlotSubject> subjects, PlotOptions options, RunContext context)
    {
        PlotKind kind = options.Kind ?? NaturalKind(subjects);
        if (subjects.FirstOrDefault(subject => !subject.Has(kind)) is { } misfit)
        {
            throw Mismatch(misfit, $"cannot be drawn as {kind}");
        }

        if (subjects[0].Series is not null && kind != PlotKind.ErrorCurve)
        {
            throw new PulseStatesException("InvalidSetting", $"-GroupBy applies to -Kind ErrorCurve, not to {kind}.");
        }

        if (options.Pulse is not null && kind is not (PlotKind.PulseFit or PlotKind.PulseStack))
        {
            throw new PulseStatesException("InvalidSetting", $"-Pulse applies to -Kind PulseFit and PulseStack, not to {kind}.");
        }

        PlotSubject[][] groups = [.. subjects.Index().GroupBy(item => FigureOf(item.Item, kind) ?? item.Index, item => item.Item).Select(group => group.ToArray())];
        if (groups.Length > MostFigures)
        {
            context.Warn(Invariant($"One file holds {MostFigures} pictures, so the last {groups.Length - MostFigures} are left out. Send them to another file."));
        }

        context.Verbose($"Drawing {kind}.");
        return new Sheet([.. groups.Take(MostFigures).Select(group =>
        {
            context.Token.ThrowIfCancellationRequested();
            Figure figure = DrawOne(kind, group, options.Pulse, context);
            figure.Title = options.Title ?? figure.Title;
            return figure;
        })]);
    }

    public static PlotKind NaturalKind(IReadOnlyList<PlotSubject> subjects) => subjects[0].Value switch
    {
        PulseObservation => PlotKind.PulseStack,
        PulseProfile or ClusterTiming or PulseState or PulseStateModel => PlotKind.Profile,
        DynamicSpectrum => PlotKind.DynamicSpectrum,
        RfiMask => PlotKind.RfiMask,
        PulseWindows => PlotKind.Windows,
        PulseFeature when subjects.Count <= MostFigures => PlotKind.PulseFit,
        PulseFeature or PulseFeatureSet or PulseClustering => PlotKind.Features3D,
        ClusterToa when subjects[0].Series is not null => PlotKind.ErrorCurve,
        ClusterToa when subjects.Count == 1 => PlotKind.ClusterProfiles,
        PulseToa when subjects.Count == 1 => PlotKind.Profile,
        PulseToa => IsSweep(subjects) ? PlotKind.ErrorCurve : PlotKind.Residuals,
        TwoStatePrecision => PlotKind.TwoStates,
        _ => throw Mismatch(subjects[0], "has no picture"),
    };

    /// <summary>Whether the same pulses were clustered in more than one way.</summary>
    private static bool IsSweep(IReadOnlyList<PlotSubject> subjects) =>
        subjects.All(subject => subject.Timing is { Weighting: null }) && subjects.DistinctBy(subject => ResidualsPicture.DataOf(subject.Timing!)).Count() < subjects.Count;

    /// <summary>Subjects with the same key share a figure; null gives one its own.</summary>
    private static object? FigureOf(PlotSubject subject, PlotKind kind) => (kind, subject.Value) switch
    {
        (PlotKind.ErrorCurve, _) or (PlotKind.Profile, not PulseStateModel) or (_, ClusterTiming) => "all",
        (PlotKind.Residuals, PulseToa toa) => toa.Source,
        (PlotKind.PulseFit, PulseFeature) or (PlotKind.ClusterProfiles or PlotKind.ClusterOffsets, _) => null,
        (PlotKind.Features3D or PlotKind.Pairs, _) => (object?)subject.Clustering ?? subject.Features,
        _ => subject.Features,
    };

    private static Figure DrawOne(PlotKind kind, PlotSubject[] group, int? pulse, RunContext context)
    {
        PlotSubject first = group[0];
        if (pulse >= first.Observation?.PulseCount)
        {
            throw new PulseStatesException("InvalidSetting", Invariant($"-Pulse is {pulse}, but the pulses of {first.Observation.Name} run from 0 to {first.Observation.PulseCount - 1}."));
        }

        FeatureCloud Cloud() => new(first.Features!, first.Clustering, group.All(subject => subject.Value is PulseFeature) ? group.Select(subject => ((PulseFeature)subject.Value).Pulse) : null);
        ClusterTiming[] clusters = [.. first.Timing?.Clusters ?? group.Select(subject => subject.Value).OfType<ClusterTiming>()];
        string source = first.Timing?.Source ?? first.Features?.Source ?? first.Curves?.FirstOrDefault()?.Source ?? "";
        return kind switch
        {
            PlotKind.PulseStack => StackPicture.Draw(first.Reduce(context), pulse ?? 0),
            PlotKind.Profile => ProfilePicture.Draw([.. group.DistinctBy(subject => subject.Features ?? new object()).SelectMany(subject => subject.Profiles(context))]),
            PlotKind.DynamicSpectrum => SpectrumPicture.Draw(first.Spectrum(context)),
            PlotKind.RfiMask => MaskPicture.Draw(first.Mask(context)),
            PlotKind.Windows => ProfilePicture.Draw(first.FindWindows(context)),
            PlotKind.PulseFit => PulseFitPicture.Draw(first.Features!, pulse ?? (first.Value as PulseFeature)?.Pulse ?? PulseFitPicture.TypicalBright(first.Features!)),
            PlotKind.Features3D => Features3DPicture.Draw(Cloud()),
            PlotKind.Pairs => PairsPicture.Draw(Cloud()),
            PlotKind.Ridge => RidgePicture.Draw(Cloud()),
            PlotKind.ClusterProfiles => ClusterProfilesPicture.Draw(source, ClusterCurves(first, clusters), first.Windows, first.Clustering),
            PlotKind.ClusterOffsets => ClusterOffsetsPicture.Draw(source, clusters),
            PlotKind.ErrorCurve => ErrorCurvePicture.Draw([.. group.Select(subject => (subject.Timing!, subject.Series))]),
            PlotKind.Residuals => ResidualsPicture.Draw([.. group.Select(subject => (PulseToa)subject.Value)]),
            _ => TwoStatesPicture.Draw((TwoStatePrecision)first.Value),
        };
    }

    private static ProfileCurve[] ClusterCurves(PlotSubject subject, ClusterTiming[] clusters) => subject.Value switch
    {
        PulseClustering clustering => ClusterProfilesPicture.MeansOf(clustering),
        PulseStateModel => subject.Curves!,
        _ => [.. clusters.Select(ProfileCurve.Of)],
    };

    private static PulseStatesException Mismatch(PlotSubject subject, string fault)
    {
        PlotKind[] kinds = [.. Enum.GetValues<PlotKind>().Where(subject.Has)];
        return new("NoSuchPicture", $"A {subject.Value.GetType().Name} {fault}. " + (kinds.Length > 0
            ? $"It can be drawn as {string.Join(", ", kinds)}."
            : "Pipe in an observation or what a later step gives, whole and not through Select-Object's -Property."));
    }
}
