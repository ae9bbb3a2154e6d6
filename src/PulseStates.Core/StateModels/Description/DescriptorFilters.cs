using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Description;

/// <summary>
/// The descriptors' filters, moved to where the pulse is. That costs far less than turning every pulse.
/// </summary>
internal sealed class DescriptorFilters
{
    /// <param name="template">In the model's units.</param>
    /// <param name="shift">Bins by which the pulses are later than the template.</param>
    public DescriptorFilters(DescriptorSet set, double[] template, double shift)
    {
        float[] Moved(double[] filter, double scale) =>
            Vectors.ToSingle(Vectors.Scaled(Fourier.Delay(filter, shift), scale));

        double[] slope = Fourier.Derivative(template);
        double[] shape = Vectors.Centred(template);
        Set = set;
        Slope = set.PolarizedSlope is { } polarized
            ? Array.ConvertAll(polarized, filter => Moved(filter, 1))
            : [Moved(slope, -1 / TensorPrimitives.SumOfSquares<double>(slope))];
        Flux = Moved(shape, 1 / TensorPrimitives.SumOfSquares<double>(shape));
        Broad = Array.ConvertAll(set.Filters ?? [], filter => Moved(filter, 1));
        StepDirections = Array.ConvertAll(set.ProjectionSteps, step => Moved(step.Direction, 1));
        StepSlopes = Array.ConvertAll(set.ProjectionSteps, step => Moved(step.Slope, 1));
        Smoothers = Array.ConvertAll(set.Scales, scale => Smoother.Of(scale.Sigma, shift));
    }

    public DescriptorSet Set { get; }

    /// <summary>[Stokes][bin]: a pulse's projection on it is its conventional offset in bins, times its flux.</summary>
    public float[][] Slope { get; }

    /// <summary>[bin]: a pulse's projection on it is its flux.</summary>
    public float[] Flux { get; }

    /// <summary>[filter][bin].</summary>
    public float[][] Broad { get; }

    /// <summary>[projection step][bin].</summary>
    public float[][] StepDirections { get; }

    public float[][] StepSlopes { get; }

    /// <summary>[scale].</summary>
    public Smoother[] Smoothers { get; }
}
