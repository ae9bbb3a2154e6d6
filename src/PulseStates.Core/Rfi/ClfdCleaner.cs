using System.Numerics.Tensors;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>clfd's profile mask.</summary>
/// <param name="Fence">In interquartile ranges beyond the quartiles: clfd's q.</param>
internal sealed record ClfdStep(ClfdFeature[] Features, double Fence, bool IncludeOnPulse) : RfiStep("Clfd");

/// <summary>Flags a cell if any of its features lies outside Tukey's fences for the whole window.</summary>
internal sealed class ClfdCleaner : IRfiCleaner
{
    private const int LeastCount = 8;

    private readonly ClfdStep _step;
    private readonly CleaningWindow _window;
    private readonly float[] _values, _squares, _cosine, _sine;

    public ClfdCleaner(ClfdStep step, CleaningWindow window)
    {
        (_step, _window) = (step, window);
        int length = step.IncludeOnPulse ? window.Block.BinCount : window.OffPulseLength;
        (_values, _squares) = (new float[length], new float[length]);
        _cosine = [.. Enumerable.Range(0, length).Select(bin => (float)double.CosPi(2.0 * bin / length))];
        _sine = [.. Enumerable.Range(0, length).Select(bin => (float)double.SinPi(2.0 * bin / length))];
    }

    public void Clean(byte flag)
    {
        PulseBlock block = _window.Block;

        // The original takes its quartiles over constant profiles too.
        int[] cells = [.. Enumerable.Range(0, block.Flags.Length).Where(cell => cell % block.Capacity < block.PulseCount
            && (_window.IsLive(cell) || (_step.IncludeOnPulse && block.Flags[cell] == CellFlag.Invalid)))];
        double[][] features = Array.ConvertAll(_step.Features, _ => new double[cells.Length]);
        for (int i = 0; i < cells.Length; i++)
        {
            Circular.Copy(block.Samples.Slice(cells[i] * block.BinCount, block.BinCount), _step.IncludeOnPulse ? 0 : _window.OffPulseStart(cells[i]), _values);
            Rows.Set(_values, _values, 1, _values[0] + Rows.Moments(_values, _values[0]).Sum / _values.Length);
            double variance = Rows.Moments(_values).Squares / _values.Length;
            for (int feature = 0; feature < features.Length; feature++)
            {
                features[feature][i] = variance > 0 ? Measure(_step.Features[feature], variance) : 0;
            }
        }

        foreach (double[] values in cells.Length == 0 ? [] : features)
        {
            double[] sorted = [.. values];
            Array.Sort(sorted);
            double low = Robust.Quantile(sorted, 0.25), high = Robust.Quantile(sorted, 0.75), margin = _step.Fence * (high - low);
            if (cells.Length < LeastCount || !(high > low))
            {
                _window.Warn(_step, Invariant($"could not set its fences: it needs {LeastCount} live profiles whose features differ."));
                continue;
            }

            for (int i = 0; i < cells.Length; i++)
            {
                if (values[i] < low - margin || values[i] > high + margin)
                {
                    _window.Flag(cells[i], flag);
                }
            }
        }
    }

    /// <summary>Of the values at hand, whose mean is gone.</summary>
    private double Measure(ClfdFeature feature, double variance)
    {
        int count = _values.Length;
        if (feature is ClfdFeature.Skew or ClfdFeature.Kurtosis)
        {
            TensorPrimitives.Multiply<float>(_values, _values, _squares);
            Rows.Set(_squares, _squares, (float)(1 / variance));
        }

        return feature switch
        {
            ClfdFeature.Std => Math.Sqrt(variance),
            ClfdFeature.Var => variance,
            ClfdFeature.Ptp => TensorPrimitives.Max<float>(_values) - TensorPrimitives.Min<float>(_values),
            ClfdFeature.LfAmp => double.Hypot(Rows.Dot(_values, _cosine), Rows.Dot(_values, _sine)),
            ClfdFeature.Skew => Rows.Dot(_squares, _values) / (count * Math.Sqrt(variance)),
            ClfdFeature.Kurtosis => Rows.Dot(_squares, _squares) / count - 3,
            _ => Rows.Dot(_values.AsSpan(1), _values) / ((count - 1) * variance),
        };
    }
}
