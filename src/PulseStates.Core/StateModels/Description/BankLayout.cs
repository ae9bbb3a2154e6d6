namespace PulseStates.Core.StateModels.Description;

/// <summary>Where each kind of descriptor stands, and the constants that a stored model's meaning depends on.</summary>
internal static class BankLayout
{
    public const int Slope = 0, Flux = 1, FirstSample = 2;

    /// <summary>A gate's own width, as a part of its threshold.</summary>
    public const double GateSoftness = 0.3;

    /// <summary>A level's gates are this many times its noise wide, and so cannot serve noisier data.</summary>
    public const double NoiseRoom = 1.3;

    /// <summary>A level serves alone up to the first of these times its noise, and has given way to the next level at the second.</summary>
    public const double BlendFrom = 1.12, BlendTo = 1.27;

    /// <summary>The descriptors that are linear in the pulse come first.</summary>
    public static int LinearCount(this DescriptorBank bank) => FirstSample + bank.Scales.Sum(scale => scale.Bins.Length);

    public static int FirstStateGate(this DescriptorBank bank) => bank.LinearCount() + bank.Scales.Sum(scale => scale.GateSamples.Length);

    public static int Count(this DescriptorBank bank) => bank.FirstStateGate() + 2 * bank.StateGates.Length;

    /// <summary>The variance of a smoothed sample of white noise of variance 1.</summary>
    public static double WhiteGain(double sigma) => 1 / (2 * Math.Sqrt(Math.PI) * sigma);

    /// <summary>The template in the model's units.</summary>
    public static double[] UnitTemplate(this PulseWindows windows)
    {
        double peak = windows.Template.Max();
        return Array.ConvertAll(windows.Template, value => value / peak);
    }
}
