namespace PulseStates.Core.Formats;

/// <summary>Rows that are held in memory: a text file's, or profiles that are to be written.</summary>
/// <param name="Samples">[row, channel, bin].</param>
/// <param name="Timing">[row]; by default the rows follow each other from the header's start.</param>
/// <param name="Weights">[row, channel]; 1 by default.</param>
internal sealed record MemorySource(ObservationHeader Header, ReadOnlyMemory<float> Samples, RowTiming[]? Timing = null, float[]? Weights = null)
    : IPulseSource, IPulseReader
{
    /// <summary>The header of a file that gives nothing but its shape.</summary>
    public static ObservationHeader Bare(string format, int rows, int channels, int bins) =>
        new() { Format = format, PulseCount = rows, BinCount = bins, Frequencies = new double[channels], EpochProblem = RowFile.NoDate };

    /// <summary>A profile with its turn undone, so that its bin 0 is the data's and it can serve as their template.</summary>
    public static MemorySource Of(PulseProfile profile)
    {
        int bins = profile.BinCount;
        var header = new ObservationHeader
        {
            Source = profile.Source,
            PulseCount = 1,
            BinCount = bins,
            Frequencies = [0],
            DispersionMeasure = 0,
            IsDedispersed = true,
            Period = profile.Period,
            RowDuration = profile.Period * profile.PulseCount ?? 0,
        };
        return new MemorySource(header, Enumerable.Range(0, bins).Select(bin => (float)profile.Intensity[((bin + profile.Turn) % bins + bins) % bins]).ToArray());
    }

    /// <summary>The timing of a row in a file that gives no more than a start and a row length.</summary>
    public static RowTiming EvenTiming(ObservationHeader header, int row) =>
        new((header.Start ?? default) + row * header.RowDuration, header.Period ?? 0, header.RowDuration);

    public RowFile AsFile(string path) => new(path, this, [.. RowFile.ProbedRows(Header.PulseCount).Select(TimingOf)]);

    public IPulseReader Open() => this;

    public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
    {
        for (int i = 0; i < count; i++)
        {
            block.Timing[firstRow + i] = TimingOf(firstPulse + i);
            for (int channel = 0; channel < Header.ChannelCount; channel++)
            {
                int stored = (firstPulse + i) * Header.ChannelCount + channel, cell = block.Cell(firstRow + i, channel);
                Samples.Span.Slice(stored * Header.BinCount, Header.BinCount).CopyTo(block.Profile(firstRow + i, channel));
                block.Weights[cell] = Weights?[stored] ?? 1;
                block.Frequencies[cell] = Header.Frequencies[channel];
            }
        }
    }

    public void Dispose()
    {
    }

    private RowTiming TimingOf(int row) => Timing?[row] ?? EvenTiming(Header, row);
}
