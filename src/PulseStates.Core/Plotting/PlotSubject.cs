using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Plotting;

/// <summary>
/// An object from the pipeline, with all that it was made from: each of those can be drawn too.
/// </summary>
/// <param name="Series">The user's name for its line in an error curve.</param>
internal sealed record PlotSubject(object Value, string? Series = null)
{
    public ClusterToa? Timing => Value as ClusterToa;

    public PulseClustering? Clustering => Value as PulseClustering ?? Timing?.Clustering;

    public PulseFeatureSet? Features => Value switch
    {
        PulseFeatureSet set => set,
        PulseFeature feature => feature.Set,
        _ => Clustering?.Features,
    };

    public PulseObservation? Observation => Features?.Observation ?? Value switch
    {
        PulseObservation observation => observation,
        PulseToa toa => toa.Observation,
        RfiMask mask => mask.Observation,
        _ => null,
    };

    public PulseWindows? Windows => Value switch
    {
        PulseWindows windows => windows,
        PulseStateModel model => model.Windows,
        PulseToa { Windows: { } windows } => windows,
        _ => Features?.Windows,
    };

    /// <summary>The template that it is, or was given, or else the one that was made for it.</summary>
    public TemplateView? Template => Value switch
    {
        PulseTemplate template => TemplateView.Of(template),
        ClusterToa { Model: { } model } => TemplateView.Of(model),
        PulseStateModel model => TemplateView.Of(model),
        _ when Observation?.GivenTemplate is { } given => new TemplateView(Observation.Source, given),
        _ when Windows is { } windows => TemplateView.Of(windows),
        _ => null,
    };

    /// <summary>The profiles that it carries itself.</summary>
    public ProfileCurve[]? Curves => Value switch
    {
        PulseProfile profile => [ProfileCurve.Of(profile)],
        PulseTemplate template => [ProfileCurve.Of(template)],
        PulseToa { Profile: { } profile } => [ProfileCurve.Of(profile)],
        ClusterTiming { Profile.BinCount: > 0 } cluster => [ProfileCurve.Of(cluster)],
        PulseState state => [ProfileCurve.Of(state, "")],
        PulseStateModel model => [.. model.States.Select(state => ProfileCurve.Of(state, model.Source))],
        _ => null,
    };

    /// <summary>Whether it carries all four Stokes parameters itself.</summary>
    public bool IsPolarized =>
        Value is PulseProfile { StokesQ: not null } or PulseTemplate { HasPolarization: true };

    /// <summary>The clusters of a stored result have their figures, but profiles of no bins.</summary>
    private bool HasClusterProfiles =>
        (Value as ClusterTiming ?? Timing?.Clusters.FirstOrDefault()) is { Profile.BinCount: > 0 };

    /// <summary>Whether a picture can be made from it.</summary>
    public bool Has(PlotKind kind) => kind switch
    {
        PlotKind.PulseStack or PlotKind.RfiMask => Observation is not null,
        PlotKind.Profile => Curves is not null || Observation is not null,
        PlotKind.DynamicSpectrum => Value is DynamicSpectrum || Observation is not null,
        PlotKind.Windows => Windows is not null || Observation is not null,
        PlotKind.PulseFit or PlotKind.Features3D or PlotKind.Pairs or PlotKind.Ridge => Features is not null,
        PlotKind.ClusterProfiles => Value is PulseClustering or PulseStateModel || HasClusterProfiles,
        PlotKind.ClusterOffsets => Value is ClusterToa { Clusters.Length: > 0 } or ClusterTiming,
        PlotKind.ErrorCurve => Value is ClusterToa,
        PlotKind.Residuals => Value is PulseToa,
        PlotKind.TwoStates => Value is TwoStatePrecision,
        PlotKind.Template => Template is not null,
        PlotKind.Polarization => IsPolarized || Observation?.Header.HasPolarization == true,
        PlotKind.ModelTest => Value is PulseStateModelTest,
        PlotKind.DispersionMeasures => Value is PulseToa { DispersionMeasure: not null },
        _ => false,
    };

    // Each of these takes the result of a pass that was already made, and else makes the cheapest one that
    // serves.
    public ReducedObservation Reduce(RunContext context) =>
        Features?.Reduced ?? Reducer.Reduce(Observation!, context);

    public DynamicSpectrum Spectrum(RunContext context) =>
        Value as DynamicSpectrum ?? Features?.Reduced.Spectrum ?? Reducer.Spectrum(Observation!, context);

    public RfiMask Mask(RunContext context) =>
        Value as RfiMask ?? Features?.Reduced.Mask ?? Reducer.Mask(Observation!, context);

    public PulseWindows FindWindows(RunContext context) =>
        Windows ?? PulseSurvey.Locate(Observation!, context).Windows;

    public PulseProfile PolarizedProfile(RunContext context) =>
        Value as PulseProfile ?? Reducer.PolarizedProfile(Observation!, context);

    public ProfileCurve[] Profiles(RunContext context) => this switch
    {
        { Curves: { } curves } => curves,
        { Features: { } features } => [ProfileCurve.Of(features)],
        _ => [ProfileCurve.Of(Reducer.Profile(Observation!, context))],
    };
}
