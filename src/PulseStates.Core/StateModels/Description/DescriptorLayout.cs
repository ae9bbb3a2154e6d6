namespace PulseStates.Core.StateModels.Description;

/// <summary>Where each kind of descriptor stands, and the constants that a stored model's meaning depends on.</summary>
internal static class DescriptorLayout
{
    public const int Slope = 0;
    public const int Flux = 1;
    public const int FirstSample = 2;

    /// <summary>A soft step's own width, as a part of its threshold.</summary>
    public const double StepSoftness = 0.3;

    /// <summary>A level's steps are this many times its noise wide, and so cannot serve noisier data.</summary>
    public const double NoiseRoom = 1.3;

    /// <summary>A level serves alone up to this many times its noise.</summary>
    public const double BlendFrom = 1.12;

    /// <summary>At this many times its noise, a level has given way to the next.</summary>
    public const double BlendTo = 1.27;

    /// <summary>Only the two descriptors of conventional timing.</summary>
    public static DescriptorSet Conventional { get; } = new([], []);

    public static int FirstFilter(this DescriptorSet set) => FirstSample + set.Scales.Sum(scale => scale.Bins.Length);

    /// <summary>The descriptors that are linear in the pulse come first.</summary>
    public static int LinearCount(this DescriptorSet set) => set.FirstFilter() + (set.Filters?.Length ?? 0);

    public static int FirstProjectionStep(this DescriptorSet set) =>
        set.LinearCount() + set.Scales.Sum(scale => scale.StepSamples.Length);

    public static int Count(this DescriptorSet set) => set.FirstProjectionStep() + 2 * set.ProjectionSteps.Length;

    /// <summary>The scales of total intensity, on which the noise is measured.</summary>
    public static SmoothingScale[] IntensityScales(this DescriptorSet set) =>
        Array.FindAll(set.Scales, scale => scale.Stokes == 0);

    /// <summary>The template in the model's units.</summary>
    public static double[] UnitTemplate(this PulseWindows windows)
    {
        double peak = windows.Template.Max();
        return Array.ConvertAll(windows.Template, value => value / peak);
    }
}
