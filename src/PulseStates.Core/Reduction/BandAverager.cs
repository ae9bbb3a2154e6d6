using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>Averages each pulse's sub-bands, and hands the pulses on in batches.</summary>
internal sealed class BandAverager(PulseObservation observation, PhaseWindow offPulse, bool normalized, Action<PulseBatch> sink) : IDisposable
{
    private const int BatchSamples = 1 << 15;

    private readonly PulseBatch _batch = new(Math.Clamp(BatchSamples / observation.BinCount, 1, observation.PulseCount), observation.BinCount, normalized);

    public void Dispose() => _batch.Dispose();

    /// <summary>Takes the next pulse.</summary>
    /// <param name="sums">[subband, bin]: Σ weight·samples.</param>
    /// <param name="variances">[subband]: the variance of those sums.</param>
    /// <param name="gains">[subband], all positive; empty without normalization.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> sums, ReadOnlySpan<float> weights, ReadOnlySpan<float> variances, float rowWeight, ReadOnlySpan<double> gains)
    {
        // Dividing a sub-band by its gain g makes its weight of 1/σ² g² times as large.
        int row = _batch.PulseCount++, bins = _batch.BinCount;
        double total = 0, signal = 0, gained = 0;
        for (int subband = 0; subband < weights.Length; subband++)
        {
            total += weights[subband];
            signal += normalized ? weights[subband] * gains[subband] : 0;
            gained += normalized && variances[subband] > 0 ? Math.Pow(weights[subband] * gains[subband], 2) / variances[subband] : 0;
        }

        Span<float> plain = _batch.PlainRow(row), divided = _batch.NormalizedRow(row);
        plain.Clear();
        divided.Clear();
        for (int subband = 0; total > 0 && subband < weights.Length; subband++)
        {
            Rows.Add(plain, sums.Slice(subband * bins, bins), (float)(1 / total));
            if (normalized && variances[subband] > 0)
            {
                Rows.Add(divided, sums.Slice(subband * bins, bins), (float)(weights[subband] * gains[subband] / variances[subband] / gained));
            }
        }

        _batch.Weights[row] = total > 0 ? rowWeight : 0;
        _batch.PlainVariances[row] = Rows.Variance(plain, offPulse);
        if (normalized)
        {
            _batch.NormalizedVariances[row] = Rows.Variance(divided, offPulse);
            _batch.Scales[row] = signal > 0 ? (float)(total / signal) : 1;
        }

        if (_batch.PulseCount == _batch.Capacity || _batch.FirstPulse + _batch.PulseCount == observation.PulseCount)
        {
            sink(_batch);
            (_batch.FirstPulse, _batch.PulseCount) = (_batch.FirstPulse + _batch.PulseCount, 0);
        }
    }
}
