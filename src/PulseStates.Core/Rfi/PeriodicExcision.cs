using System.Numerics;
using FftFlat;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Rfi;

/// <summary>RFIClean's first step: lines in the spectrum of a channel's time series are taken out of it.</summary>
internal sealed class PeriodicExcision
{
    /// <summary>The original's safeguard: Fourier bins to each side of the pulsar's harmonics.</summary>
    private const int Guard = 8;

    private readonly RfiCleanStep _step;
    private readonly CleaningWindow _window;
    private readonly int _length;
    private readonly RealFourierTransform _transform;

    /// <summary>A channel's time series, and the same with its on-pulse samples set to 0.</summary>
    private readonly double[] _whole, _gated;
    private readonly float[] _meanPulse;

    /// <summary>Some imaginary parts of a spectrum, which give its noise.</summary>
    private readonly float[] _sample;

    public PeriodicExcision(RfiCleanStep step, CleaningWindow window)
    {
        _step = step;
        _window = window;
        int sampleCount = window.Block.Capacity * window.Block.BinCount;
        _length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, sampleCount));
        _transform = new RealFourierTransform(_length);
        _whole = new double[_length + 2];
        _gated = new double[_length + 2];
        _meanPulse = new float[window.Block.BinCount];
        _sample = new float[Math.Min(4096, _length / 2 - 1)];
    }

    public void Clean(int channel)
    {
        if (!Fill(channel))
        {
            return;
        }

        // A line must show in the off-pulse samples alone, which the pulsar's own modulation does not, and in all
        // samples, which the sidebands that the gating makes do not.
        Span<Complex> gated = _step.IncludeOnPulse ? [] : _transform.Forward(_gated);
        double gatedLimit = gated.IsEmpty ? 0 : double.Hypot(Limit(gated), WingLimit(channel));
        if (!gated.IsEmpty && !AnyAbove(gated, gatedLimit))
        {
            return;
        }

        Span<Complex> whole = _transform.Forward(_whole);
        double limit = Limit(whole);
        bool found = false;
        for (int k = 0; k < whole.Length; k++)
        {
            bool standsOut = k > 0 && Size(whole[k]) > limit;
            bool isLine = standsOut && (gated.IsEmpty ? !IsGuarded(k) : Size(gated[k]) > gatedLimit);
            whole[k] = isLine ? whole[k] : 0;
            found |= isLine;
        }

        if (found)
        {
            Span<double> lines = _transform.Inverse(whole);
            Span<float> series = _window.Block.Series(channel);
            for (int i = 0; i < series.Length; i++)
            {
                series[i] -= (float)lines[i];
            }
        }
    }

    private static double Size(Complex value) => Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary));

    private static bool AnyAbove(Span<Complex> spectrum, double limit)
    {
        foreach (Complex value in spectrum[1..])
        {
            if (Size(value) > limit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a Fourier bin lies near a harmonic of the pulsar.</summary>
    private bool IsGuarded(int k)
    {
        double spacing = (double)_length / _window.Block.BinCount;
        return k >= spacing / 2 && Math.Abs(Circular.Nearest(k, spacing)) <= Guard;
    }

    private double Limit(Span<Complex> spectrum)
    {
        int stride = (spectrum.Length - 2) / _sample.Length;
        for (int i = 0; i < _sample.Length; i++)
        {
            _sample[i] = (float)spectrum[1 + i * stride].Imaginary;
        }

        return _step.FourierThreshold * Robust.ClippedMoments(_sample, 4, 4).Rms;
    }

    /// <summary>
    /// The same for the pulses' wings. They change from row to row, and so crowd the few lowest harmonics with peaks.
    /// </summary>
    private double WingLimit(int channel)
    {
        PulseBlock block = _window.Block;
        ReadOnlySpan<float> wings = _window.Wings.Allowance.AsSpan(block.Cell(0, channel), block.PulseCount);
        return _step.FourierThreshold * _window.Wings.AmplitudePerRms * Math.Sqrt(Rows.Dot(wings, wings));
    }

    /// <summary>Sets the series, less the mean pulse so as to spare its harmonics. False if it is flagged.</summary>
    private bool Fill(int channel)
    {
        PulseBlock block = _window.Block;
        int[] rows = [.. Enumerable.Range(0, block.PulseCount).Where(row => _window.IsLive(block.Cell(row, channel)))];
        Array.Clear(_meanPulse);
        Array.Clear(_whole);
        Array.Clear(_gated);
        float level = rows.Length > 0 ? _window.Statistics.OffPulseMean[block.Cell(rows[0], channel)] : 0;
        foreach (int row in rows)
        {
            Rows.Add(_meanPulse, block.Profile(row, channel), 1f / rows.Length, level);
        }

        foreach (int row in rows)
        {
            Span<float> profile = block.Profile(row, channel);
            int first = row * profile.Length;
            for (int bin = 0; bin < profile.Length; bin++)
            {
                _whole[first + bin] = profile[bin] - level - _meanPulse[bin];
            }

            int start = _window.OffPulseStart(block.Cell(row, channel));
            int head = Math.Min(_window.OffPulseLength, profile.Length - start);
            Array.Copy(_whole, first + start, _gated, first + start, head);
            Array.Copy(_whole, first, _gated, first, _window.OffPulseLength - head);
        }

        return rows.Length > 1;
    }
}
