using PulseStates.Core.Plotting.Pictures;

namespace PulseStates.Core.Plotting;

/// <summary>
/// Chooses the kind of picture for some pipeline objects, and which of them share a figure.
/// </summary>
internal static class PlotChoice
{
    public const int MostFigures = 16;

    /// <summary>The first that it has is drawn. A stored result has only its figures.</summary>
    private static readonly PlotKind[] KindsForOneToa =
        [PlotKind.ClusterProfiles, PlotKind.Profile, PlotKind.ClusterOffsets, PlotKind.Residuals];

    /// <summary>
    /// The kind that was asked for, or the natural one. It must suit every subject and setting.
    /// </summary>
    public static PlotKind KindOf(IReadOnlyList<PlotSubject> subjects, PlotOptions options)
    {
        PlotKind kind = options.Kind ?? NaturalKind(subjects);
        if (FirstMisfit(subjects, kind) is { } misfit)
        {
            throw Mismatch(misfit, $"cannot be drawn as {kind}{Remedy(kind)}");
        }

        if (subjects[0].Series is not null && kind != PlotKind.ErrorCurve)
        {
            throw Misplaced("-GroupBy", "-Kind ErrorCurve", kind);
        }

        if (options.Pulse is not null && kind is not (PlotKind.PulseFit or PlotKind.PulseStack))
        {
            throw Misplaced("-Pulse", "-Kind PulseFit and PulseStack", kind);
        }

        return kind;
    }

    /// <summary>The error for a setting that this kind of picture has no use for.</summary>
    public static PulseStatesException Misplaced(string setting, string pictures, PlotKind kind) =>
        new("InvalidSetting", $"{setting} applies to {pictures}, not to {kind}.");

    /// <summary>[figure][subject]: objects that cannot share axes get a figure each.</summary>
    public static PlotSubject[][] Groups(IReadOnlyList<PlotSubject> subjects, PlotKind kind)
    {
        var groups = subjects.GroupBy(subject => FigureOf(subject, kind) ?? new object());
        return [.. groups.Select(group => group.ToArray())];
    }

    private static PlotKind NaturalKind(IReadOnlyList<PlotSubject> subjects) => subjects[0].Value switch
    {
        PulseObservation => PlotKind.PulseStack,
        PulseTemplate when subjects.All(subject => subject.Value is PulseTemplate) => PlotKind.Template,
        PulseProfile when subjects.All(subject => subject.IsPolarized) => PlotKind.Polarization,
        PulseProfile or PulseTemplate or ClusterTiming or PulseState or PulseStateModel => PlotKind.Profile,
        DynamicSpectrum => PlotKind.DynamicSpectrum,
        RfiMask => PlotKind.RfiMask,
        PulseWindows => PlotKind.Windows,
        PulseFeature when subjects.Count <= MostFigures => PlotKind.PulseFit,
        PulseFeature or PulseFeatureSet or PulseClustering => PlotKind.Features3D,
        ClusterToa when subjects[0].Series is not null => PlotKind.ErrorCurve,
        PulseToa when subjects is [var only] => Array.Find(KindsForOneToa, only.Has),
        PulseToa => IsSweep(subjects) ? PlotKind.ErrorCurve : PlotKind.Residuals,
        TwoStatePrecision => PlotKind.TwoStates,
        PulseStateModelTest => PlotKind.ModelTest,
        _ => throw Mismatch(subjects[0], "has no picture"),
    };

    /// <summary>Whether the same pulses were clustered in more than one way.</summary>
    private static bool IsSweep(IReadOnlyList<PlotSubject> subjects) =>
        subjects.All(subject => subject.Timing is { Weighting: null })
        && subjects.DistinctBy(subject => TimedData.OfAnyTreatment(subject.Timing!)).Count() < subjects.Count;

    private static PlotSubject? FirstMisfit(IReadOnlyList<PlotSubject> subjects, PlotKind kind)
    {
        // A day too faint to give a DM only leaves a gap among the others.
        bool leavesGaps = kind == PlotKind.DispersionMeasures && subjects.Any(subject => subject.Has(kind));
        return subjects.FirstOrDefault(subject => !subject.Has(leavesGaps ? PlotKind.Residuals : kind));
    }

    /// <summary>Subjects with the same key share a figure; null gives one its own.</summary>
    private static object? FigureOf(PlotSubject subject, PlotKind kind) => (kind, subject.Value) switch
    {
        (PlotKind.ErrorCurve, _) or (PlotKind.Profile, not PulseStateModel) or (_, ClusterTiming) => "all",
        (PlotKind.Residuals or PlotKind.DispersionMeasures, PulseToa toa) => toa.Source,
        (PlotKind.PulseFit, PulseFeature) or (PlotKind.ClusterProfiles or PlotKind.ClusterOffsets, _) => null,
        (PlotKind.Features3D or PlotKind.Pairs, _) => (object?)subject.Clustering ?? subject.Features,
        (PlotKind.Template, _) => TemplateOwner(subject),
        _ => subject.Features,
    };

    private static object? TemplateOwner(PlotSubject subject) =>
        subject.Timing?.Model ?? subject.Observation?.GivenTemplate ?? (object?)subject.Features;

    private static string Remedy(PlotKind kind) => kind switch
    {
        PlotKind.Polarization => ", which needs all four Stokes parameters",
        PlotKind.DispersionMeasures => ", which needs the DMs that timing with -Wideband gives",
        _ => "",
    };

    private static PulseStatesException Mismatch(PlotSubject subject, string fault)
    {
        PlotKind[] kinds = [.. Enum.GetValues<PlotKind>().Where(subject.Has)];
        string advice = kinds.Length > 0
            ? $"It can be drawn as {string.Join(", ", kinds)}."
            : "Pipe in an observation or what a later step gives, whole and not through Select-Object's -Property.";
        return new PulseStatesException("NoSuchPicture", $"A {subject.Value.GetType().Name} {fault}. {advice}");
    }
}
