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

    /// <summary>[strip]: its factor in the mean at hand.</summary>
    private readonly float[] _shares;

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
        _shares = new float[strips.Count];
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

    /// <summary>mean = Σ share·(the strip's total intensity).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumByShares(StripRow pulse, Span<float> mean) =>
        Rows.Combine(mean, pulse.Sums, _strips.StokesCount * _batch.BinCount, _shares);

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
        _shares.AsSpan().Fill(total > 0 ? (float)(1 / total) : 0);
        SumByShares(pulse, plain);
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

        for (int strip = 0; strip < _strips.Count; strip++)
        {
            int subband = _strips.GainOf[strip];
            double share = _weights[subband] * gains[subband] / _variances[subband] / precision;
            _shares[strip] = _variances[subband] > 0 ? (float)share : 0;
        }

        Span<float> normalized = _batch.NormalizedRow(row);
        SumByShares(pulse, normalized);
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
            Span<float> shares = _shares.AsSpan(first, end - first);
            shares.Fill(scale);
            Rows.Combine(profiles, pulse.Sums[(first * length)..], length, shares);
            _batch.SubbandWeight(row, subband) = weight;
            _batch.SubbandVariance(row, subband) = Rows.Variance(_batch.Profile(row, subband), _offPulse);
            first = end;
        }
    }
}
