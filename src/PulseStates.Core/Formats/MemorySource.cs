namespace PulseStates.Core.Formats;

/// <summary>Rows that are held in memory: a text file's, or profiles that are to be written.</summary>
/// <param name="Samples">[row, channel, bin], or [row, Stokes, channel, bin] if the header has polarization.</param>
/// <param name="Timing">[row]; by default the rows follow each other from the header's start.</param>
/// <param name="Weights">[row, channel]; 1 by default.</param>
internal sealed record MemorySource(
    ObservationHeader Header, ReadOnlyMemory<float> Samples, RowTiming[]? Timing = null, float[]? Weights = null)
    : IPulseSource, IPulseReader
{
    /// <summary>The header of a file that gives nothing but its shape.</summary>
    public static ObservationHeader Bare(string format, int rows, int channels, int bins) => new()
    {
        Format = format,
        PulseCount = rows,
        BinCount = bins,
        Frequencies = new double[channels],
        EpochProblem = RowFile.NoDate,
    };

    /// <summary>The timing of a row in a file that gives no more than a start and a row length.</summary>
    public static RowTiming EvenTiming(ObservationHeader header, int row) =>
        new((header.Start ?? default) + row * header.RowDuration, header.Period ?? 0, header.RowDuration);

    public RowFile AsFile(string path) => new(path, this, [.. RowFile.ProbedRows(Header.PulseCount).Select(TimingOf)]);

    public IPulseReader Open() => this;

    public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
    {
        for (int i = 0; i < count; i++)
        {
            CopyRow(firstPulse + i, block, firstRow + i);
        }
    }

    public void Dispose()
    {
    }

    private void CopyRow(int pulse, PulseBlock block, int row)
    {
        block.Timing[row] = TimingOf(pulse);
        for (int channel = 0; channel < Header.ChannelCount; channel++)
        {
            int cell = block.Cell(row, channel);
            block.Weights[cell] = Weights?[pulse * Header.ChannelCount + channel] ?? 1;
            block.Frequencies[cell] = Header.Frequencies[channel];
            for (int stokes = 0; stokes < block.StokesCount; stokes++)
            {
                Profile(pulse, stokes, channel).CopyTo(block.Profile(row, channel, stokes));
            }
        }
    }

    private ReadOnlySpan<float> Profile(int pulse, int stokes, int channel)
    {
        int stokesCount = Header.HasPolarization ? 4 : 1;
        int index = (pulse * stokesCount + stokes) * Header.ChannelCount + channel;
        return Samples.Span.Slice(index * Header.BinCount, Header.BinCount);
    }

    private RowTiming TimingOf(int row) => Timing?[row] ?? EvenTiming(Header, row);
}
