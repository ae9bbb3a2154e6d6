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

    /// <summary>[bin] of the cell at hand: its samples less their mean, and their squares over the variance.</summary>
    private readonly float[] _values, _squares;

    /// <summary>[bin]: one cycle.</summary>
    private readonly float[] _cosine, _sine;

    public ClfdCleaner(ClfdStep step, CleaningWindow window)
    {
        _step = step;
        _window = window;
        int length = step.IncludeOnPulse ? window.Block.BinCount : window.OffPulseLength;
        _values = new float[length];
        _squares = new float[length];
        _cosine = new float[length];
        _sine = new float[length];
        for (int bin = 0; bin < length; bin++)
        {
            _cosine[bin] = (float)double.CosPi(2.0 * bin / length);
            _sine[bin] = (float)double.SinPi(2.0 * bin / length);
        }
    }

    public void Clean(byte flag)
    {
        List<int> cells = CellsToJudge();
        if (cells.Count == 0)
        {
            return;
        }

        // [feature][cell].
        double[][] features = Array.ConvertAll(_step.Features, _ => new double[cells.Count]);
        for (int i = 0; i < cells.Count; i++)
        {
            double variance = TakeCell(cells[i]);
            for (int feature = 0; feature < features.Length; feature++)
            {
                features[feature][i] = variance > 0 ? Measure(_step.Features[feature], variance) : 0;
            }
        }

        for (int feature = 0; feature < features.Length; feature++)
        {
            FlagOutsideFences(_step.Features[feature], features[feature], cells, flag);
        }
    }

    private List<int> CellsToJudge()
    {
        PulseBlock block = _window.Block;
        var cells = new List<int>();
        for (int cell = 0; cell < block.Flags.Length; cell++)
        {
            // The original takes its quartiles over constant profiles too.
            bool counts = _window.IsLive(cell) || (_step.IncludeOnPulse && block.Flags[cell] == CellFlag.Invalid);
            if (counts && cell % block.Capacity < block.PulseCount)
            {
                cells.Add(cell);
            }
        }

        return cells;
    }

    /// <summary>Sets the values at hand, and returns their variance.</summary>
    private double TakeCell(int cell)
    {
        var (channel, row) = Math.DivRem(cell, _window.Block.Capacity);
        int start = _step.IncludeOnPulse ? 0 : _window.OffPulseStart(cell);
        Circular.Copy(_window.Block.Peek(row, channel), start, _values);
        Rows.Set(_values, _values, 1, Rows.Mean(_values, 0, _values.Length));
        return Rows.Moments(_values).Squares / _values.Length;
    }

    private void FlagOutsideFences(ClfdFeature feature, double[] values, List<int> cells, byte flag)
    {
        double[] sorted = (double[])values.Clone();
        Array.Sort(sorted);
        double low = Robust.Quantile(sorted, 0.25), high = Robust.Quantile(sorted, 0.75);
        if (cells.Count < LeastCount || !(high > low))
        {
            string need = Invariant($"{LeastCount} live profiles whose features differ");
            _window.Warn(_step, $"could not set its fences: it needs {need}.");
            return;
        }

        for (int i = 0; i < cells.Count; i++)
        {
            double margin = _step.Fence * (high - low) + WingAllowance(feature, cells[i]);
            if (values[i] < low - margin || values[i] > high + margin)
            {
                _window.Flag(cells[i], flag);
            }
        }
    }

    /// <summary>By how much the wings of its own pulse may change a cell's feature.</summary>
    private double WingAllowance(ClfdFeature feature, int cell)
    {
        double wing = _step.IncludeOnPulse ? 0 : _window.Wings.Allowance[cell];
        if (wing == 0)
        {
            return 0;
        }

        // The features of shape have no unit: they are at most about the range in σ, to the power of their order less
        // 2.
        double rms = Math.Sqrt(_window.Statistics.OffPulseVariance[cell]);
        double share = Math.Min(1, wing / rms);
        return feature switch
        {
            ClfdFeature.Std => wing,
            ClfdFeature.Var => 2 * wing * Math.Max(rms, wing),
            ClfdFeature.Ptp => wing * PulseWings.RangePerRms,
            ClfdFeature.LfAmp => wing * _window.Wings.AmplitudePerRms,
            ClfdFeature.Skew => Math.Pow(share, 3) * PulseWings.RangePerRms,
            ClfdFeature.Kurtosis => Math.Pow(share, 4) * Math.Pow(PulseWings.RangePerRms, 2),
            _ => share * share,
        };
    }

    /// <summary>Of the values at hand.</summary>
    private double Measure(ClfdFeature feature, double variance)
    {
        int count = _values.Length;
        if (feature is ClfdFeature.Skew or ClfdFeature.Kurtosis)
        {
            float scale = (float)(1 / variance);
            for (int bin = 0; bin < count; bin++)
            {
                _squares[bin] = _values[bin] * _values[bin] * scale;
            }
        }

        return feature switch
        {
            ClfdFeature.Std => Math.Sqrt(variance),
            ClfdFeature.Var => variance,
            ClfdFeature.Ptp => Rows.Max(_values) - TensorPrimitives.Min<float>(_values),
            ClfdFeature.LfAmp => double.Hypot(Rows.Dot(_values, _cosine), Rows.Dot(_values, _sine)),
            ClfdFeature.Skew => Rows.Dot(_squares, _values) / (count * Math.Sqrt(variance)),
            ClfdFeature.Kurtosis => Rows.Dot(_squares, _squares) / count - 3,
            _ => Rows.Dot(_values.AsSpan(1), _values) / ((count - 1) * variance),
        };
    }
}
