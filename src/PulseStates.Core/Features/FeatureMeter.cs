using PulseStates.Core.Numerics.Lanes;

namespace PulseStates.Core.Features;

/// <summary>The paper's four features of one pulse.</summary>
internal readonly record struct FeatureRow(float Amplitude, float Width, float Position, float Energy, bool IsFitted);

/// <summary>Measures the features of turned pulses. An instance serves one thread.</summary>
internal abstract class FeatureMeter
{
    public static FeatureMeter Of(PulseWindows windows) => WideLanes.IsSupported
        ? new LaneFeatureMeter<WideLanes>(windows)
        : new LaneFeatureMeter<PortableLanes>(windows);

    /// <summary>Measures as many pulses, end to end, as there are rows to fill.</summary>
    public abstract void Measure(ReadOnlySpan<float> pulses, Span<FeatureRow> features);
}
