using System.Numerics.Tensors;
using PulseStates.Core.Features;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.StateModels.Description;

/// <summary>Puts pulses into known states by the paper's four features, and times each against its state's template.</summary>
internal sealed class StateClassifier(StateRegion[] regions)
{
    public const int FeatureCount = 4;

    /// <summary>Features with the stretch's shift and flux taken out.</summary>
    public static void Align(FeatureRow row, double shift, double scale, Span<double> point) =>
        (point[0], point[1], point[2], point[3]) = (row.Amplitude * scale, row.Width, row.Position - (row.IsFitted ? shift : 0), row.Energy * scale);

    /// <summary>[state][bin]: a pulse's projection on its state's filter is its part in the 1/σ² mean of the states' offsets, in bins.</summary>
    public static float[][] PaperFilters(PulseState[] states, double shift)
    {
        double[][] slopes = Array.ConvertAll(states, state => Fourier.Filter(
            state.Template, frequency => System.Numerics.Complex.FromPolarCoordinates(frequency, Math.PI / 2 - frequency * shift)));
        double power = states.Zip(slopes).Sum(pair => pair.First.Fraction * TensorPrimitives.SumOfSquares<double>(pair.Second));
        return Array.ConvertAll(slopes, slope => Array.ConvertAll(slope, value => power > 0 ? (float)(-value / power) : 0));
    }

    /// <summary>An index into the model's states.</summary>
    public int Classify(FeatureRow row, double shift, double scale)
    {
        Span<double> point = stackalloc double[FeatureCount];
        Align(row, shift, scale, point);
        (int best, double least) = (0, double.PositiveInfinity);
        for (int state = 0; state < regions.Length; state++)
        {
            double cost = regions[state].Cost;
            for (int axis = 0; axis < FeatureCount; axis++)
            {
                double distance = regions[state].Precision[axis] * (point[axis] - regions[state].Centre[axis]);
                cost += distance * distance;
            }

            (best, least) = cost < least ? (state, cost) : (best, least);
        }

        return best;
    }
}
