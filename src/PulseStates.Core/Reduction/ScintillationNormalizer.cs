using System.Numerics.Tensors;
using PulseStates.Core.Numerics;
using PulseStates.Core.Profiles;

namespace PulseStates.Core.Reduction;

/// <summary>Holds a time cell's sub-band sums until it closes, measures its gains, and passes its pulses on with them.</summary>
internal sealed class ScintillationNormalizer : IDisposable
{
    /// <summary>For a time cell and one window of rows together.</summary>
    private const long MemoryBudget = 128 << 20;

    /// <summary>Below this signal-to-noise ratio over the band, a time cell's scales are noise.</summary>
    private const double Detected = 5;

    /// <summary>Of the cell's rms gain: no sub-band counts as fainter, so no pulse is divided by nothing.</summary>
    private const double LeastGain = 0.02;

    private readonly PulseObservation _observation;
    private readonly PulseWindows _windows;
    private readonly BandAverager _averager;
    private readonly RunContext _context;
    private readonly int _subbands, _bins;
    private readonly BandStrips _strips;
    private readonly RowStore _store;
    private readonly DynamicSpectrum _spectrum;

    /// <summary>Of the open cell: [row, subband] twice and [row]; then, summed over its rows, [subband, bin] and [subband].</summary>
    private readonly float[] _weights, _variances, _rowWeights;
    private readonly double[] _profiles, _totals;

    private double[] _gains;
    private int _cell, _undetected;
    private Epoch _start;

    public ScintillationNormalizer(PulseObservation observation, CellLayout layout, BandStrips strips, PulseLocation location, BandAverager averager, RunContext context)
    {
        (_observation, _windows, _averager, _context) = (observation, location.Windows, averager, context);
        (_subbands, _bins) = (layout.SubbandCount, observation.BinCount);
        int times = layout.TimeCellCount, rows = (observation.PulseCount - 1) / times + 1;
        long room = Math.Max(MemoryBudget / 8, MemoryBudget - WindowLoader.Length(observation) * WindowLoader.RowBytes(observation));
        _strips = strips;
        room *= strips.Resolution.ProfileCount > 1 ? 4 : 1;
        _store = new RowStore(rows, RowLength, inMemory: (long)rows * RowLength * sizeof(float) <= room);
        (_weights, _variances, _rowWeights) = (new float[rows * strips.Count], new float[rows * strips.Count], new float[rows]);
        (_profiles, _totals) = (new double[_subbands * _bins], new double[_subbands]);
        _gains = [.. Enumerable.Repeat(location.Scale, _subbands)];
        int Channel(int subband) => EvenParts.Start(subband, _subbands, observation.ChannelCount);
        _spectrum = new DynamicSpectrum(
            new double[times, _subbands],
            [.. Enumerable.Range(0, _subbands).Select(subband => observation.Header.Frequencies[Channel(subband)..Channel(subband + 1)].Average())],
            new double[times],
            [.. Enumerable.Range(0, times).Select(cell => EvenParts.Start(cell, times, observation.PulseCount))])
        { Source = observation.Source };
    }

    private int RowLength => _strips.Count * _strips.StokesCount * _bins;

    public void Add(StripSums sums)
    {
        _start = sums.FirstPulse == 0 ? sums.Timing[0].Epoch : _start;
        for (int row = 0; row < sums.PulseCount;)
        {
            int first = _spectrum.FirstPulse[_cell], end = EvenParts.Start(_cell + 1, _spectrum.TimeCellCount, _observation.PulseCount);
            int held = sums.FirstPulse + row - first, count = Math.Min(sums.PulseCount - row, end - first - held), length = RowLength;
            _store.Write(held, sums.Sums.AsSpan(row * length, count * length));
            Array.Copy(sums.Weights, row * _strips.Count, _weights, held * _strips.Count, count * _strips.Count);
            Array.Copy(sums.Variances, row * _strips.Count, _variances, held * _strips.Count, count * _strips.Count);
            Array.Copy(sums.RowWeights, row, _rowWeights, held, count);
            for (int stop = row + count; row < stop; row++)
            {
                for (int strip = 0; strip < _strips.Count; strip++)
                {
                    Rows.Accumulate(_profiles.AsSpan(_strips.GainOf[strip] * _bins), sums.Sum(row, strip), 1);
                    _totals[_strips.GainOf[strip]] += sums.Weights[row * _strips.Count + strip];
                }

                _spectrum.Time[_cell] += Seconds(sums.FirstPulse + row, sums.Timing[row]) / (end - first);
            }

            if (held + count == end - first)
            {
                Close(end - first);
            }
        }
    }

    public DynamicSpectrum Finish()
    {
        if (_undetected > 0)
        {
            _context.Warn(Invariant(
                $"{_observation.Label}: the pulse is too faint to scale in {_undetected} of {_spectrum.TimeCellCount} time cells, which keep the gains of the cell before. Try a smaller -TimeCellCount."));
        }

        return _spectrum;
    }

    public void Dispose() => _store.Dispose();

    private double Seconds(int pulse, RowTiming timing) =>
        Math.Max(timing.Epoch - _start, pulse > 0 && timing.Epoch == _start ? pulse * _observation.Header.RowDuration : 0);

    private void Close(int rows)
    {
        MeasureGains();
        int length = RowLength;
        float[] scratch = _store.NewScratch();
        for (int row = 0; row < rows; row += scratch.Length / length)
        {
            _context.Token.ThrowIfCancellationRequested();
            ReadOnlySpan<float> sums = _store.View(row, Math.Min(scratch.Length / length, rows - row), scratch);
            for (int i = 0; i * length < sums.Length; i++)
            {
                int at = (row + i) * _strips.Count;
                _averager.Add(new StripRow(sums.Slice(i * length, length), _weights.AsSpan(at, _strips.Count), _variances.AsSpan(at, _strips.Count), _rowWeights[row + i]), _gains);
            }
        }

        Array.Clear(_profiles);
        Array.Clear(_totals);
        _cell++;
    }

    private void MeasureGains()
    {
        // One shift serves the whole band: a faint sub-band left to find its own would scale up its noise.
        double[] band = new double[_bins];
        foreach (double[] profile in _profiles.Chunk(_bins))
        {
            TensorPrimitives.Add(band, profile, band);
        }

        TemplateFit fit = TemplateFit.Of(band, _windows.Template);
        bool detected = fit.SignalToNoise(Baseline.In(band, _windows.OffPulse).Noise) >= Detected;
        double[] shape = Fourier.Delay(_windows.Template, detected ? fit.Shift : 0), scales = new double[_subbands];
        TensorPrimitives.Subtract(shape, shape.Average(), shape);
        double norm = TensorPrimitives.SumOfSquares<double>(shape);
        for (int subband = 0; subband < _subbands; subband++)
        {
            double scale = TensorPrimitives.Dot<double>(_profiles.AsSpan(subband * _bins, _bins), shape) / (norm * _totals[subband]);
            _spectrum.Scale[_cell, subband] = _totals[subband] > 0 ? scale : double.NaN;
            scales[subband] = _totals[subband] > 0 ? Math.Max(0, scale) : 0;
        }

        double least = LeastGain * Math.Sqrt(scales.Average(scale => scale * scale));
        if (detected && least > 0)
        {
            _gains = Array.ConvertAll(scales, scale => Math.Max(scale, least));
        }
        else if (_totals.Any(total => total > 0))
        {
            _undetected++;
        }
    }
}
