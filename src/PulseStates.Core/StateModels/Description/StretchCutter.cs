using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.StateModels.Description;

/// <summary>
/// Some consecutive rows, each one profile for the whole band. Its arrays are used again for the next stretch.
/// </summary>
/// <param name="Pulses">
/// Free of scintillation, as a model reads them. Each is weighted by the signal that it had as observed.
/// </param>
/// <param name="Observed">As they enter a mean profile.</param>
/// <param name="Fit">
/// The portrait's fit that made them from sub-bands; null for the band average, or if no pulse fits.
/// </param>
internal sealed record Stretch(int FirstRow, PulseRows Pulses, PulseRows Observed, PortraitFit? Fit)
{
    /// <summary>[row]: its weight in the pass, which a fit may have taken away again.</summary>
    public required float[] PassWeights { private get; init; }

    public bool HasData(int row) => PassWeights[row] > 0;
}

/// <summary>Gathers a pass's pulses into stretches. Training and timing both see pulses only through this.</summary>
internal sealed class StretchCutter : IDisposable
{
    private readonly int _rowCount;
    private readonly int _length;
    private readonly PulseBatch _rows;
    private readonly float[] _weights;
    private readonly Action<Stretch> _sink;

    /// <summary>Null for the band average.</summary>
    private readonly PortraitModel? _portrait;

    /// <summary>[Stokes][row, bin], with their variances.</summary>
    private readonly float[][] _collapsed;
    private readonly float[] _collapsedVariances;

    /// <param name="length">Rows in a stretch.</param>
    public StretchCutter(PulsePass pass, PortraitModel? portrait, int length, Action<Stretch> sink)
    {
        int bins = pass.Observation.BinCount;
        _rowCount = pass.Observation.PulseCount;
        _length = length;
        _portrait = portrait;
        _sink = sink;

        int capacity = Math.Min(_rowCount, length * 3 / 2);
        _rows = new PulseBatch(capacity, bins, normalized: pass.Cells is not null, portrait?.Resolution);
        _weights = new float[capacity];
        int stokesCount = portrait?.Resolution.StokesCount ?? 0;
        _collapsed = [.. Enumerable.Range(0, stokesCount).Select(_ => SampleArray.Of(capacity * bins))];
        _collapsedVariances = new float[capacity];
    }

    public void Add(PulseBatch batch)
    {
        for (int row = 0; row < batch.PulseCount; row++)
        {
            _rows.Append(batch, row);
            int end = _rows.FirstPulse + _rows.PulseCount;
            if (end == Stretches.End(_rows.FirstPulse, _length, _rowCount))
            {
                HandOn();
                _rows.FirstPulse = end;
                _rows.PulseCount = 0;
            }
        }
    }

    public void Dispose()
    {
        _rows.Dispose();
        Array.ForEach(_collapsed, SampleArray.Return);
    }

    private void HandOn()
    {
        if (_rows.Weights.AsSpan(0, _rows.PulseCount).ContainsAnyExcept(0))
        {
            _sink((_portrait is null ? null : Collapsed(_portrait)) ?? BandAverage());
        }
    }

    private Stretch BandAverage()
    {
        for (int row = 0; row < _rows.PulseCount; row++)
        {
            _weights[row] = _rows.Weights[row] / _rows.Scales[row];
        }

        PulseRows normalized = View([_rows.Normalized], _weights, _rows.NormalizedVariances);
        PulseRows plain = View([_rows.Plain], _rows.Weights, _rows.PlainVariances);
        return new Stretch(_rows.FirstPulse, normalized, plain, null) { PassWeights = _rows.Weights };
    }

    /// <summary>The sub-bands combined as the portrait's fit to this stretch says; null if no pulse fits.</summary>
    private Stretch? Collapsed(PortraitModel portrait)
    {
        var sum = new PortraitSum(portrait.Resolution, _rows.BinCount);
        sum.Add(_rows);
        if (portrait.Fit(sum) is not { } fit)
        {
            return null;
        }

        // A collapsed row has a flux of about 1, so its weight carries the signal.
        int bins = _rows.BinCount;
        double signal = fit.Data.Live.Sum(subband => sum.Parts[subband][0].Weight * fit.Responses[subband].Gain);
        var collapser = new BandCollapser(fit, sum);
        float[] profiles = new float[_collapsed.Length * bins];
        for (int row = 0; row < _rows.PulseCount; row++)
        {
            (float weight, float variance) = collapser.Collapse(_rows, row, profiles);
            _weights[row] = (float)(weight * signal / sum.PulseCount);
            _collapsedVariances[row] = variance;
            for (int stokes = 0; stokes < _collapsed.Length; stokes++)
            {
                Rows.Set(_collapsed[stokes].AsSpan(row * bins), profiles.AsSpan(stokes * bins, bins), 1);
            }
        }

        PulseRows pulses = View(_collapsed, _weights, _collapsedVariances);
        return new Stretch(_rows.FirstPulse, pulses, pulses, fit) { PassWeights = _rows.Weights };
    }

    private PulseRows View(float[][] planes, float[] weights, float[] variances)
    {
        Memory<float>[] samples = Array.ConvertAll(planes, plane => plane.AsMemory());
        return new PulseRows(samples, weights, variances, _rows.BinCount).Slice(0, _rows.PulseCount);
    }
}
