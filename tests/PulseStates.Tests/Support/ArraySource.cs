namespace PulseStates.Tests.Support;

/// <summary>Rows that a test makes up: profile(pulse, channel) gives a cell's samples.</summary>
internal sealed class ArraySource(ObservationHeader header, Func<int, int, float[]> profile, Func<int, int, float> weight = null)
    : IPulseSource, IPulseReader
{
    public ObservationHeader Header => header;

    /// <summary>Consecutive single pulses of 10 ms at the GBT, in 200 MHz about 800 MHz.</summary>
    public static ObservationHeader Describe(int pulses, int channels, int bins, double dispersionMeasure = 0) => new()
    {
        Source = "J0000+0000",
        Telescope = "GBT",
        PulseCount = pulses,
        BinCount = bins,
        Frequencies = [.. Enumerable.Range(0, channels).Select(c => 700 + 200 * (c + 0.5) / channels)],
        Bandwidth = 200,
        ReferenceFrequency = 800,
        DispersionMeasure = dispersionMeasure,
        Period = 0.01,
        RowDuration = 0.01,
        Start = new Epoch(58000, 43200),
    };

    public IPulseReader Open() => this;

    public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
    {
        for (int i = 0; i < count; i++)
        {
            int pulse = firstPulse + i, row = firstRow + i;
            block.Timing[row] = new RowTiming((header.Start ?? default) + pulse * header.RowDuration, header.Period ?? 0, header.RowDuration);
            for (int channel = 0; channel < header.ChannelCount; channel++)
            {
                profile(pulse, channel).CopyTo(block.Profile(row, channel));
                block.Weights[block.Cell(row, channel)] = weight?.Invoke(pulse, channel) ?? 1;
                block.Frequencies[block.Cell(row, channel)] = header.Frequencies[channel];
            }
        }
    }

    public void Dispose()
    {
    }
}
