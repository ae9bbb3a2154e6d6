namespace PulseStates.Core.Formats.Search;

/// <summary>
/// The single pulses of one run of samples. Each channel is cut at its own delayed times, so that a row holds one and the
/// same rotation across the band, however long the dispersion sweep.
/// </summary>
/// <param name="Clock">Counts seconds from the run's start, at the reference frequency.</param>
/// <param name="Delays">[channel]: seconds after the reference frequency.</param>
internal sealed record CutSource(ObservationHeader Header, SampleRun Run, TurnClock Clock, double[] Delays) : IPulseSource
{
    public IPulseReader Open() => new Reader(this);

    public RowTiming Timing(int row) => Timing(Clock.Start(row));

    private RowTiming Timing((double Time, double Period) turn) => new(Run.Start + turn.Time, turn.Period, turn.Period);

    private sealed class Reader(CutSource source) : IPulseReader
    {
        private readonly SampleRun.Reader _samples = new(source.Run);
        private readonly SampleChunk _chunk = new(source.Header.ChannelCount);
        private readonly EdgeWhitener _whitener = new(source.Header.BinCount);

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            double sampleTime = source.Run.SampleTime;
            var starts = new double[count + 1];
            for (int row = 0; row <= count; row++)
            {
                (double Time, double Period) turn = source.Clock.Start(firstPulse + row);
                starts[row] = turn.Time / sampleTime;
                if (row < count)
                {
                    block.Timing[firstRow + row] = source.Timing(turn);
                }
            }

            var binners = new ChannelBinner[source.Header.ChannelCount];
            for (int channel = 0; channel < binners.Length; channel++)
            {
                binners[channel] = new ChannelBinner(block, firstRow, channel, starts, source.Delays[channel] / sampleTime, source.Run.Count);
                block.Frequencies.AsSpan(block.Cell(firstRow, channel), count).Fill(source.Header.Frequencies[channel]);
            }

            Stream(binners);
        }

        public void Dispose() => _samples.Dispose();

        /// <summary>Passes once over the samples that any channel needs. Under a long sweep most channels need none of a chunk, and are not decoded.</summary>
        private void Stream(ChannelBinner[] binners)
        {
            long end = binners.Max(binner => binner.End), position = binners.Min(binner => binner.Next);
            while (position < end)
            {
                bool IsDue(ChannelBinner binner) => binner.Next < position + _chunk.Capacity;
                int low = Array.FindIndex(binners, IsDue), high = Array.FindLastIndex(binners, IsDue);
                _chunk.Wanted = low..(high + 1);
                _samples.Read(position, end, _chunk);
                for (int channel = low; channel <= high; channel++)
                {
                    binners[channel].Add(_chunk, position, _whitener);
                }

                position = binners.Min(binner => binner.Next);
            }
        }
    }
}
