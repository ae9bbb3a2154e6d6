using System.Numerics;
using System.Numerics.Tensors;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Description;

/// <summary>Where a stretch's pulses are, and how bright.</summary>
/// <param name="Shift">Bins by which they are later than the template.</param>
/// <param name="Scale">From their units to the model's, in which their mean flux is 1.</param>
internal readonly record struct Placement(double Shift, double Scale);

/// <summary>
/// Puts pulses into known states by the paper's four features, and times each against its state's template.
/// </summary>
internal sealed class StateClassifier(StateRegion[] regions)
{
    public const int FeatureCount = 4;

    /// <summary>Features with the stretch's shift and flux taken out.</summary>
    public static void Align(FeatureRow row, Placement placement, Span<double> point)
    {
        point[0] = row.Amplitude * placement.Scale;
        point[1] = row.Width;
        point[2] = row.Position - (row.IsFitted ? placement.Shift : 0);
        point[3] = row.Energy * placement.Scale;
    }

    /// <summary>
    /// [state][bin]: a pulse's projection on its state's filter is its part in the paper's 1/σ² mean, in bins.
    /// </summary>
    public static float[][] PaperFilters(PulseState[] states, double shift)
    {
        Complex DelayedSlope(double frequency) =>
            Complex.FromPolarCoordinates(frequency, Math.PI / 2 - frequency * shift);

        double[][] slopes = Array.ConvertAll(states, state => Fourier.Filter(state.Template, DelayedSlope));
        double[] powers = [.. slopes.Select(slope => TensorPrimitives.SumOfSquares<double>(slope))];
        double power = states.Zip(powers, (state, own) => state.Fraction * own).Sum();
        return Array.ConvertAll(slopes, slope => Vectors.ToSingle(Vectors.Scaled(slope, power > 0 ? -1 / power : 0)));
    }

    /// <summary>An index into the model's states.</summary>
    public int Classify(FeatureRow row, Placement placement)
    {
        Span<double> point = stackalloc double[FeatureCount];
        Align(row, placement, point);
        int best = 0;
        double leastCost = double.PositiveInfinity;
        for (int state = 0; state < regions.Length; state++)
        {
            double cost = Cost(regions[state], point);
            if (cost < leastCost)
            {
                best = state;
                leastCost = cost;
            }
        }

        return best;
    }

    private static double Cost(StateRegion region, ReadOnlySpan<double> point)
    {
        double cost = region.Cost;
        for (int axis = 0; axis < FeatureCount; axis++)
        {
            double distance = region.Precision[axis] * (point[axis] - region.Centre[axis]);
            cost += distance * distance;
        }

        return cost;
    }
}
