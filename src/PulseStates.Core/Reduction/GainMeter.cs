using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Reduction;

/// <summary>Sums the pulses of one time cell, and measures how bright the pulsar is in each of its sub-bands.</summary>
internal sealed class GainMeter(BandStrips strips, PulseWindows windows)
{
    /// <summary>Below this signal-to-noise ratio over the band, a time cell's scales are noise.</summary>
    private const double Detected = 5;

    /// <summary>Of the cell's rms gain: no sub-band counts as fainter, so no pulse is divided by nothing.</summary>
    private const double LeastGain = 0.02;

    private readonly int _bins = windows.BinCount;

    /// <summary>[subband, bin]: Σ weight·samples of total intensity.</summary>
    private readonly double[] _sums = new double[strips.GainCount * windows.BinCount];

    /// <summary>[subband]: Σ weight.</summary>
    private readonly double[] _weights = new double[strips.GainCount];

    public bool HasData => Array.Exists(_weights, weight => weight > 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StripRow pulse)
    {
        for (int strip = 0; strip < strips.Count; strip++)
        {
            int subband = strips.GainOf[strip];
            ReadOnlySpan<float> intensity = pulse.Sums.Slice(strip * strips.StokesCount * _bins, _bins);
            Rows.Accumulate(_sums.AsSpan(subband * _bins), intensity, 1);
            _weights[subband] += pulse.Weights[strip];
        }
    }

    public void Clear()
    {
        Array.Clear(_sums);
        Array.Clear(_weights);
    }

    /// <returns>
    /// [subband] twice. Scales are the factors from the template to the mean pulses, NaN where there are no data.
    /// Gains are the same, fit to divide by; null if the pulse is too faint.
    /// </returns>
    public (double[] Scales, double[]? Gains) Measure()
    {
        // One shift serves the whole band: a faint sub-band left to find its own would scale up its noise.
        double[] band = SumOverBand();
        TemplateFit fit = TemplateFit.Of(band, windows.Template);
        bool isDetected = fit.SignalToNoise(Baseline.In(band, windows.OffPulse).Noise) >= Detected;
        double[] scales = Scales(Fourier.Delay(windows.Template, isDetected ? fit.Shift : 0));

        double[] positive = Array.ConvertAll(scales, scale => scale > 0 ? scale : 0);
        double least = LeastGain * Math.Sqrt(positive.Average(scale => scale * scale));
        bool isUsable = isDetected && least > 0;
        return (scales, isUsable ? Array.ConvertAll(positive, scale => Math.Max(scale, least)) : null);
    }

    private double[] SumOverBand()
    {
        var band = new double[_bins];
        for (int i = 0; i < _sums.Length; i++)
        {
            band[i % _bins] += _sums[i];
        }

        return band;
    }

    /// <summary>
    /// By least squares with a free baseline: Σ mean·s / Σ s², where s is the shape less its average.
    /// </summary>
    private double[] Scales(double[] shape)
    {
        double average = shape.Average();
        var scales = new double[_weights.Length];
        for (int subband = 0; subband < scales.Length; subband++)
        {
            double product = 0, norm = 0;
            for (int bin = 0; bin < _bins; bin++)
            {
                double centred = shape[bin] - average;
                product += _sums[subband * _bins + bin] * centred;
                norm += centred * centred;
            }

            scales[subband] = _weights[subband] > 0 ? product / (norm * _weights[subband]) : double.NaN;
        }

        return scales;
    }
}
