using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Description;

/// <summary>A bank's filters, moved to where the pulse is. Moving the filters costs far less than turning every pulse.</summary>
internal sealed class Probe
{
    /// <summary>In Gaussian σ. A shorter filter changes shape as it moves, and training would take that for a response to the pulse.</summary>
    private const double Reach = 5;

    public Probe(DescriptorBank bank, double[] template, double shift)
    {
        Bank = bank;
        double[] slope = Fourier.Derivative(template), shape = [.. template];
        TensorPrimitives.Subtract(shape, shape.Average(), shape);
        float[] Moved(double[] filter, double scale) => Array.ConvertAll(Fourier.Delay(filter, shift), value => (float)(scale * value));
        Projections =
        [
            Moved(slope, -1 / TensorPrimitives.SumOfSquares<double>(slope)),
            Moved(shape, 1 / TensorPrimitives.SumOfSquares<double>(shape)),
            .. bank.StateGates.SelectMany(gate => new[] { Moved(gate.Direction, 1), Moved(gate.Slope, 1) }),
        ];
        Smoothers = Array.ConvertAll(bank.Scales, scale => Smoother(scale.Sigma, shift));
    }

    public DescriptorBank Bank { get; }

    /// <summary>[filter][bin]: slope, flux, then each state gate's direction and slope.</summary>
    public float[][] Projections { get; }

    /// <summary>[scale]: the sample at bin b is Σ Taps[i]·pulse[b + First + i].</summary>
    public (int First, float[] Taps)[] Smoothers { get; }

    public static int TapCount(double sigma) => 2 * (int)Math.Ceiling(Reach * sigma) + 2;

    public static (int First, float[] Taps) Smoother(double sigma, double shift)
    {
        // The Gaussian is lowered to end at 0, so that a sample changes smoothly as the shift passes a whole bin.
        int count = TapCount(sigma), first = (int)Math.Floor(shift) - count / 2 + 1;
        double floor = Math.Exp(-0.5 * Math.Pow((count / 2 - 1) / sigma, 2));
        double[] taps = [.. Enumerable.Range(first, count).Select(bin => Math.Max(0, Math.Exp(-0.5 * Math.Pow((bin - shift) / sigma, 2)) - floor))];
        double sum = taps.Sum();
        return (first, Array.ConvertAll(taps, tap => (float)(tap / sum)));
    }
}
