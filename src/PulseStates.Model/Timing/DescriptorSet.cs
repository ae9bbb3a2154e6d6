using System.Text.Json.Serialization;

namespace PulseStates;

// Part of the model file, as StateCalibration is.

/// <summary>
/// The numbers that describe a pulse, in order: its projections on the template's slope and on the template; each
/// scale's samples; its projections on the Filters; each scale's soft steps; and for each projection step, the step and
/// then the step times the pulse's projection on that step's slope.
/// </summary>
internal sealed record DescriptorSet(
    SmoothingScale[] Scales,
    [property: JsonPropertyName("stateGates")] ProjectionStep[] ProjectionSteps)
{
    /// <summary>[filter][bin]: the template's well-measured slope, then a few broad changes to it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? Filters { get; init; }

    /// <summary>[Stokes][bin]: the filter of matrix template matching, which then takes the slope's place.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[][]? PolarizedSlope { get; init; }
}

/// <summary>The pulse smoothed by a Gaussian of <paramref name="Sigma"/> bins, and sampled at some bins.</summary>
/// <param name="NoiseVariance">Of a sample of a training pulse.</param>
/// <param name="StepSamples">[step]: an index into Bins.</param>
/// <param name="StepThresholds">[step]: it rises smoothly from 0 to 1 as its sample passes this.</param>
internal sealed record SmoothingScale(
    double Sigma,
    double NoiseVariance,
    int[] Bins,
    [property: JsonPropertyName("gateSamples")] int[] StepSamples,
    [property: JsonPropertyName("gateThresholds")] double[] StepThresholds)
{
    /// <summary>0 to 3 for I, Q, U and V. Scales are in this order, and only those of I have steps.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Stokes { get; init; }
}

/// <summary>
/// Rises from 0 to 1, over a width of Softness, as the projection on a unit direction passes a threshold.
/// </summary>
/// <param name="Slope">
/// A unit vector at right angles to the direction, so that the two projections' noise is independent.
/// </param>
internal sealed record ProjectionStep(double[] Direction, double Threshold, double Softness, double[] Slope)
{
    /// <summary>Whether it tells bright pulses from faint ones, and not one state from the rest.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsOnFlux { get; init; }
}
