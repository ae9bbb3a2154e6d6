namespace PulseStates.Core.Plotting.Pictures;

/// <summary>A profile to draw.</summary>
/// <param name="Label">Its cluster or state, if it has one.</param>
/// <param name="Template">Scaled like the intensity; empty or zeros if there is none.</param>
internal sealed record ProfileCurve(
    string Source, double[] Intensity, int? Label = null, string Caption = "", double[]? Template = null)
{
    public bool HasTemplate => Template?.Any(value => value != 0) == true;

    public static ProfileCurve Of(PulseProfile profile)
    {
        string rows = NumberText.Count(profile.PulseCount, "row");
        string caption = $"{rows}, peak S/N {NumberText.Rounded(profile.SignalToNoise)}";
        return new(profile.Source, profile.Intensity, Caption: caption);
    }

    public static ProfileCurve Of(ClusterTiming cluster)
    {
        string caption = Invariant($"N = {cluster.PulseCount:N0}, w = {100 * cluster.Weight:0} %");
        return new(cluster.Profile.Source, cluster.Profile.Intensity, cluster.Label, caption, cluster.Template);
    }

    public static ProfileCurve Of(PulseState state, string source) =>
        new(source, state.Template, state.Label, Invariant($"{100 * state.Fraction:0.#} % of pulses"));

    public static ProfileCurve Of(PulseFeatureSet set)
    {
        string caption = NumberText.Count(set.PulseCount - set.FlaggedCount, "row");
        return new(set.Source, StackMean.Of(set.Reduced.Plain), Caption: caption);
    }

    /// <summary>Turned as profiles are, so that the two can share axes.</summary>
    public static ProfileCurve Of(PulseTemplate template)
    {
        double[] turned = TemplateView.Turned(template.Intensity, TemplateView.TurnOf(template.Intensity));
        return new(template.Source, turned, Caption: "Template");
    }
}
