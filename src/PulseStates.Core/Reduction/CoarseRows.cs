using System.Runtime.CompilerServices;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Reduction;

/// <summary>
/// The first rows of an observation, each dedispersed within itself, in a few strips of the band and few bins.
/// </summary>
internal sealed class CoarseRows
{
    private const int MostBins = 128, LeastStrips = 16, MostStrips = 128;

    /// <summary>So that most strips lie in one row.</summary>
    private const int StripsPerTurn = 8;

    private readonly ObservationHeader _header;

    /// <summary>The file's bins in one of these, and how many of these there are.</summary>
    private readonly int _binWidth, _binCount;

    /// <summary>[row][strip, bin].</summary>
    private readonly List<float[]> _rows = [];
    private RowTiming _previous;

    public CoarseRows(ObservationHeader header)
    {
        _header = header;
        _binWidth = (header.BinCount - 1) / MostBins + 1;
        _binCount = header.BinCount / _binWidth;
        int strips = (int)Math.Clamp(StripsPerTurn * Sweep.Turns(header), LeastStrips, MostStrips);
        Strips = new BandStrips(header.ChannelCount, new Resolution(Math.Min(strips, header.ChannelCount), 1), 1);
    }

    public BandStrips Strips { get; }

    public int RowCount => _rows.Count;

    /// <summary>Rows that do not follow on the row before.</summary>
    public int BreakCount { get; private set; }

    /// <summary>Takes the next rows.</summary>
    public void Add(SummedRows summed)
    {
        for (int row = 0; row < summed.Sums.PulseCount; row++)
        {
            RowTiming timing = summed.Notes.Timing[row];
            BreakCount += RowCount == 0 || Sweep.AreConsecutive(_previous, timing, _header.BinCount) ? 0 : 1;
            _previous = timing;
            _rows.Add(Coarsen(summed.Sums, row));
        }
    }

    public double[] MeanProfile()
    {
        var profile = new double[_binCount];
        foreach (float[] row in _rows)
        {
            for (int strip = 0; strip < Strips.Count; strip++)
            {
                Rows.Accumulate(profile, row.AsSpan(strip * _binCount, _binCount), 1.0 / RowCount);
            }
        }

        return profile;
    }

    public float Flux(int row, int strip, RowRange bins)
    {
        float flux = 0;
        for (int bin = bins.First; bin < bins.End; bin++)
        {
            flux += _rows[row][strip * _binCount + bin];
        }

        return flux;
    }

    /// <summary>
    /// [strip]: if rows are streamed, how many rows later than at the reference frequency it holds a phase.
    /// </summary>
    public int[] RowsLater(double bin)
    {
        double phase = bin * _binWidth / _header.BinCount, reference = Sweep.ReferenceOf(_header);
        var rowsLater = new int[Strips.Count];
        for (int strip = 0; strip < rowsLater.Length; strip++)
        {
            int middle = (Strips.FirstChannel(strip) + Strips.FirstChannel(strip + 1)) / 2;
            double frequency = _header.Frequencies[middle];
            double delay = Dispersion.Delay(_header.DispersionMeasure ?? 0, frequency, reference);
            rowsLater[strip] = (int)Math.Floor(phase + (delay / _header.Period ?? 0));
        }

        return rowsLater;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Coarsen(StripSums sums, int row)
    {
        var coarse = new float[Strips.Count * _binCount];
        for (int strip = 0; strip < Strips.Count; strip++)
        {
            ReadOnlySpan<float> fine = sums.Sum(row, strip);
            for (int bin = 0; bin < _binCount; bin++)
            {
                float sum = 0;
                foreach (float sample in fine.Slice(bin * _binWidth, _binWidth))
                {
                    sum += sample;
                }

                coarse[strip * _binCount + bin] = sum;
            }
        }

        return coarse;
    }
}
