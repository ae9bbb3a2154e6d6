namespace PulseStates.Core.Reduction;

/// <summary>
/// Holds a time cell's pulses until it closes, measures its gains, and passes its pulses on with them.
/// </summary>
internal sealed class ScintillationNormalizer : IDisposable
{
    /// <summary>For a time cell and one window of rows together.</summary>
    private const long MemoryBudget = 128 << 20;

    /// <summary>Pulses that are kept by sub-band or Stokes parameter may take so many times as much.</summary>
    private const int ResolvedAllowance = 4;

    private readonly PulseObservation _observation;
    private readonly BandStrips _strips;
    private readonly BandAverager _averager;
    private readonly RunContext _context;
    private readonly GainMeter _meter;
    private readonly DynamicSpectrum _spectrum;

    /// <summary>The open cell's pulses: the parts of each <see cref="StripRow"/>.</summary>
    private readonly RowStore _sums;
    private readonly float[] _weights, _variances, _rowWeights;

    /// <summary>[subband]: those of the last cell in which the pulse showed.</summary>
    private double[] _gains;
    private int _cell, _heldCount, _undetectedCount;
    private Epoch _start;

    public ScintillationNormalizer(
        PulseObservation observation,
        CellLayout layout,
        BandStrips strips,
        PulseLocation location,
        BandAverager averager,
        RunContext context)
    {
        int rows = (observation.PulseCount - 1) / layout.TimeCellCount + 1;
        RequireMemory(observation, layout, strips, rows);
        _observation = observation;
        _strips = strips;
        _averager = averager;
        _context = context;
        _meter = new GainMeter(strips, location.Windows);
        _spectrum = EmptySpectrum(observation, layout);
        _gains = new double[layout.SubbandCount];
        Array.Fill(_gains, location.Scale);

        _sums = new RowStore(rows, RowLength, inMemory: (long)rows * RowLength * sizeof(float) <= Room());
        _weights = new float[rows * strips.Count];
        _variances = new float[rows * strips.Count];
        _rowWeights = new float[rows];
    }

    private int RowLength => _strips.Count * _strips.StokesCount * _observation.BinCount;

    /// <summary>Takes the next rows' times, whose mean in each cell is its time in the dynamic spectrum.</summary>
    public void AddTimes(RowNotes notes)
    {
        _start = notes.Rows.First == 0 ? notes.Timing[0].Epoch : _start;
        for (int row = notes.Rows.First; row < notes.Rows.End; row++)
        {
            Epoch epoch = notes.Timing[row - notes.Rows.First].Epoch;
            double seconds = epoch == _start ? row * _observation.Header.RowDuration : Math.Max(0, epoch - _start);
            int cell = EvenParts.Holding(row, _spectrum.TimeCellCount, _observation.PulseCount);
            _spectrum.Time[cell] += seconds / RowsOf(cell);
        }
    }

    /// <summary>Takes the next pulse.</summary>
    public void Add(StripRow pulse)
    {
        _meter.Add(pulse);
        _sums.Write(_heldCount, pulse.Sums);
        pulse.Weights.CopyTo(_weights.AsSpan(_heldCount * _strips.Count));
        pulse.Variances.CopyTo(_variances.AsSpan(_heldCount * _strips.Count));
        _rowWeights[_heldCount] = pulse.RowWeight;
        _heldCount++;
        if (_heldCount == RowsOf(_cell))
        {
            MeasureGains();
            PassOnPulses();
            _heldCount = 0;
            _cell++;
        }
    }

    public DynamicSpectrum Finish()
    {
        if (_undetectedCount > 0)
        {
            string cells = Invariant($"{_undetectedCount} of {_spectrum.TimeCellCount} time cells");
            _context.Warn($"{_observation.Label}: the pulse is too faint to scale in {cells}, "
                + "which keep the gains of the cell before. Try a smaller -TimeCellCount.");
        }

        return _spectrum;
    }

    public void Dispose() => _sums.Dispose();

    private static void RequireMemory(
        PulseObservation observation, CellLayout layout, BandStrips strips, int rowsInCell)
    {
        double spectrumBytes = layout.TimeCellCount * (layout.SubbandCount + 2.0) * sizeof(double);
        double cellBytes = rowsInCell * (2.0 * strips.Count + 1) * sizeof(float);
        string what = Invariant($"a dynamic spectrum of {layout.TimeCellCount} time cells of {rowsInCell} rows");
        MemoryLimit.Require(spectrumBytes + cellBytes, what, observation.Label, "Choose another -TimeCellCount.");
    }

    private static DynamicSpectrum EmptySpectrum(PulseObservation observation, CellLayout layout)
    {
        var frequencies = new double[layout.SubbandCount];
        for (int subband = 0; subband < frequencies.Length; subband++)
        {
            int first = EvenParts.Start(subband, frequencies.Length, observation.ChannelCount);
            int end = EvenParts.Start(subband + 1, frequencies.Length, observation.ChannelCount);
            frequencies[subband] = observation.Header.Frequencies[first..end].Average();
        }

        var firstPulses = new int[layout.TimeCellCount];
        for (int cell = 0; cell < firstPulses.Length; cell++)
        {
            firstPulses[cell] = EvenParts.Start(cell, firstPulses.Length, observation.PulseCount);
        }

        var scales = new double[layout.TimeCellCount, layout.SubbandCount];
        return new DynamicSpectrum(scales, frequencies, new double[layout.TimeCellCount], firstPulses)
        {
            Source = observation.Source,
        };
    }

    /// <summary>The bytes that a time cell may take before it goes to a temporary file.</summary>
    private long Room()
    {
        long windowBytes = WindowLoader.Length(_observation) * WindowLoader.RowBytes(_observation);
        long room = Math.Max(MemoryBudget / 8, MemoryBudget - windowBytes);
        return _strips.Resolution.ProfileCount > 1 ? ResolvedAllowance * room : room;
    }

    private int RowsOf(int cell) =>
        EvenParts.Start(cell + 1, _spectrum.TimeCellCount, _observation.PulseCount) - _spectrum.FirstPulse[cell];

    private void MeasureGains()
    {
        var (scales, gains) = _meter.Measure();
        for (int subband = 0; subband < scales.Length; subband++)
        {
            _spectrum.Scale[_cell, subband] = scales[subband];
        }

        _undetectedCount += gains is null && _meter.HasData ? 1 : 0;
        _gains = gains ?? _gains;
        _meter.Clear();
    }

    private void PassOnPulses()
    {
        float[] scratch = _sums.NewScratch();
        int rowsAtOnce = scratch.Length / RowLength;
        for (int first = 0; first < _heldCount; first += rowsAtOnce)
        {
            _context.Token.ThrowIfCancellationRequested();
            int count = Math.Min(rowsAtOnce, _heldCount - first);
            ReadOnlySpan<float> sums = _sums.View(first, count, scratch);
            for (int row = first; row < first + count; row++)
            {
                var pulse = new StripRow(
                    sums.Slice((row - first) * RowLength, RowLength),
                    _weights.AsSpan(row * _strips.Count, _strips.Count),
                    _variances.AsSpan(row * _strips.Count, _strips.Count),
                    _rowWeights[row]);
                _averager.Add(pulse, _gains);
            }
        }
    }
}
