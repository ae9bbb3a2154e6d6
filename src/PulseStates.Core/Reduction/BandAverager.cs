using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Averages each pulse's strips into its sub-bands and over the band, and hands the pulses on in batches.
/// </summary>
internal sealed class BandAverager : IDisposable
{
    /// <summary>Of the band averages in a batch, and of all its profiles.</summary>
    private const int AverageSamples = 1 << 15, ProfileSamples = 1 << 18;

    private readonly int _pulseCount;
    private readonly BandStrips _strips;
    private readonly PhaseWindow _offPulse;
    private readonly Action<PulseBatch> _sink;
    private readonly PulseBatch _batch;

    /// <summary>[sub-band of the dynamic spectrum]: one pulse's Σ weight and Σ weight²·variance.</summary>
    private readonly float[] _weights, _variances;

    public BandAverager(
        PulseObservation observation, BandStrips strips, PhaseWindow offPulse, bool normalized, Action<PulseBatch> sink)
    {
        _pulseCount = observation.PulseCount;
        _strips = strips;
        _offPulse = offPulse;
        _sink = sink;
        int samples = Math.Min(AverageSamples, ProfileSamples / strips.Resolution.ProfileCount);
        int capacity = Math.Clamp(samples / observation.BinCount, 1, _pulseCount);
        _batch = new PulseBatch(capacity, observation.BinCount, normalized, strips.Resolution);
        _weights = new float[strips.GainCount];
        _variances = new float[strips.GainCount];
    }

    public void Dispose() => _batch.Dispose();

    /// <summary>Takes the next pulse.</summary>
    /// <param name="gains">[sub-band of the dynamic spectrum], all positive; empty without normalization.</param>
    public void Add(StripRow pulse, ReadOnlySpan<double> gains)
    {
        int row = _batch.PulseCount++;
        double total = AveragePlainly(pulse, row);
        if (!gains.IsEmpty)
        {
            AverageByGains(pulse, row, gains, total);
        }

        if (_batch.IsResolved)
        {
            AverageSubbands(pulse, row);
        }
        else
        {
            _batch.SubbandWeight(row, 0) = (float)total;
        }

        if (_batch.PulseCount == _batch.Capacity || _batch.FirstPulse + _batch.PulseCount == _pulseCount)
        {
            _sink(_batch);
            _batch.FirstPulse += _batch.PulseCount;
            _batch.PulseCount = 0;
        }
    }

    private ReadOnlySpan<float> Intensity(StripRow pulse, int strip) =>
        pulse.Sums.Slice(strip * _strips.StokesCount * _batch.BinCount, _batch.BinCount);

    /// <summary>plain = Σ sums / Σ weights. Returns Σ weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AveragePlainly(StripRow pulse, int row)
    {
        double total = 0;
        foreach (float weight in pulse.Weights)
        {
            total += weight;
        }

        Span<float> plain = _batch.PlainRow(row);
        plain.Clear();
        for (int strip = 0; total > 0 && strip < _strips.Count; strip++)
        {
            Rows.Add(plain, Intensity(pulse, strip), (float)(1 / total));
        }

        _batch.Weights[row] = total > 0 ? pulse.RowWeight : 0;
        _batch.PlainVariances[row] = Rows.Variance(plain, _offPulse);
        return total;
    }

    /// <summary>
    /// A sub-band's sum, of weight W and variance V, divided by its gain g is sum/(W·g). That has the variance
    /// V/(W·g)², so the mean by inverse variance is Σ sum·(W·g/V) / Σ (W·g)²/V.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageByGains(StripRow pulse, int row, ReadOnlySpan<double> gains, double total)
    {
        _weights.AsSpan().Clear();
        _variances.AsSpan().Clear();
        for (int strip = 0; strip < _strips.Count; strip++)
        {
            _weights[_strips.GainOf[strip]] += pulse.Weights[strip];
            _variances[_strips.GainOf[strip]] += pulse.Variances[strip];
        }

        double signal = 0, precision = 0;
        for (int subband = 0; subband < gains.Length; subband++)
        {
            double gained = _weights[subband] * gains[subband];
            signal += gained;
            precision += _variances[subband] > 0 ? gained * gained / _variances[subband] : 0;
        }

        Span<float> normalized = _batch.NormalizedRow(row);
        normalized.Clear();
        for (int strip = 0; total > 0 && strip < _strips.Count; strip++)
        {
            int subband = _strips.GainOf[strip];
            if (_variances[subband] > 0)
            {
                double share = _weights[subband] * gains[subband] / _variances[subband] / precision;
                Rows.Add(normalized, Intensity(pulse, strip), (float)share);
            }
        }

        _batch.NormalizedVariances[row] = Rows.Variance(normalized, _offPulse);
        _batch.Scales[row] = signal > 0 ? (float)(total / signal) : 1;
    }

    /// <summary>The plain mean again, over the strips of each sub-band and for every Stokes parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageSubbands(StripRow pulse, int row)
    {
        int length = _strips.StokesCount * _batch.BinCount;
        int first = 0;
        for (int subband = 0; subband < _batch.SubbandCount; subband++)
        {
            float weight = 0;
            int end = first;
            for (; end < _strips.Count && _strips.SubbandOf[end] == subband; end++)
            {
                weight += pulse.Weights[end];
            }

            float scale = weight > 0 ? 1 / weight : 0;
            Span<float> profiles = _batch.Profiles(row).Slice(subband * length, length);
            Rows.Set(profiles, pulse.Sums.Slice(first * length, length), scale);
            for (int strip = first + 1; strip < end; strip++)
            {
                Rows.Add(profiles, pulse.Sums.Slice(strip * length, length), scale);
            }

            _batch.SubbandWeight(row, subband) = weight;
            _batch.SubbandVariance(row, subband) = Rows.Variance(_batch.Profile(row, subband), _offPulse);
            first = end;
        }
    }
}
