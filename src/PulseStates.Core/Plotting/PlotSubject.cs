using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Plotting;

/// <summary>An object from the pipeline, with all that it was made from: each of those can be drawn too.</summary>
/// <param name="Series">The user's name for its line in an error curve.</param>
internal sealed record PlotSubject(object Value, string? Series = null)
{
    public ClusterToa? Timing => Value as ClusterToa;

    public PulseClustering? Clustering => Value as PulseClustering ?? Timing?.Clustering;

    public PulseFeatureSet? Features => Value as PulseFeatureSet ?? (Value as PulseFeature)?.Set ?? Clustering?.Features;

    public PulseObservation? Observation => Value as PulseObservation ?? Features?.Observation ?? (Value as PulseToa)?.Observation ?? (Value as RfiMask)?.Observation;

    public PulseWindows? Windows => Value as PulseWindows ?? (Value as PulseStateModel)?.Windows ?? (Value as PulseToa)?.Windows ?? Features?.Windows;

    /// <summary>The profiles that it carries itself.</summary>
    public ProfileCurve[]? Curves => Value switch
    {
        PulseProfile profile => [ProfileCurve.Of(profile)],
        PulseToa { Profile: { } profile } => [ProfileCurve.Of(profile)],
        ClusterTiming cluster => [ProfileCurve.Of(cluster)],
        PulseState state => [ProfileCurve.Of(state, "")],
        PulseStateModel model => [.. model.States.Select(state => ProfileCurve.Of(state, model.Source))],
        _ => null,
    };

    /// <summary>Whether a picture can be made from it.</summary>
    public bool Has(PlotKind kind) => kind switch
    {
        PlotKind.PulseStack or PlotKind.RfiMask => Observation is not null,
        PlotKind.Profile => Curves is not null || Observation is not null,
        PlotKind.DynamicSpectrum => Value is DynamicSpectrum || Observation is not null,
        PlotKind.Windows => Windows is not null || Observation is not null,
        PlotKind.PulseFit or PlotKind.Features3D or PlotKind.Pairs or PlotKind.Ridge => Features is not null,
        PlotKind.ClusterProfiles => Value is ClusterToa or PulseClustering or ClusterTiming or PulseStateModel,
        PlotKind.ClusterOffsets => Value is ClusterToa or ClusterTiming,
        PlotKind.ErrorCurve => Value is ClusterToa,
        PlotKind.Residuals => Value is PulseToa,
        _ => Value is TwoStatePrecision,
    };

    // Each of these takes the result of a pass that was already made, and else makes the cheapest one that serves.
    public ReducedObservation Reduce(RunContext context) => Features?.Reduced ?? Reducer.Reduce(Observation!, context);

    public DynamicSpectrum Spectrum(RunContext context) => Value as DynamicSpectrum ?? Features?.Reduced.Spectrum ?? Reducer.Spectrum(Observation!, context);

    public RfiMask Mask(RunContext context) => Value as RfiMask ?? Features?.Reduced.Mask ?? Reducer.Mask(Observation!, context);

    public PulseWindows FindWindows(RunContext context) => Windows ?? PulseSurvey.Locate(Observation!, context).Windows;

    public ProfileCurve[] Profiles(RunContext context) => Curves ?? [Features?.Reduced.Plain is { } stack
        ? new ProfileCurve(Features.Source, StackMean.Of(stack, Enumerable.Range(0, stack.PulseCount)), Caption: NumberText.Count(Features.PulseCount - Features.FlaggedCount, "row"))
        : ProfileCurve.Of(Reducer.Profile(Observation!, context))];
}
