namespace PulseStates.Core.Formats.Search;

/// <summary>
/// The single pulses of one run of samples. Each channel is cut at its own delayed times, so that a row holds one and
/// the same rotation across the band, however long the dispersion sweep.
/// </summary>
/// <param name="Clock">Counts seconds from the run's start, at the reference frequency.</param>
/// <param name="Delays">[channel]: seconds after the reference frequency.</param>
internal sealed record CutSource(ObservationHeader Header, SampleRun Run, TurnClock Clock, double[] Delays)
    : IPulseSource
{
    public IPulseReader Open() => new Reader(this);

    public RowTiming Timing(int row) => Timing(Clock.Start(row));

    /// <summary>A row tells the phase at which it was cut, so that a pulse's offset does not depend on it.</summary>
    private RowTiming Timing(Turn turn) => new(Run.Start + turn.Time, turn.Period, turn.Period, Clock.Phase);

    private sealed class Reader(CutSource source) : IPulseReader
    {
        private readonly int _channels = source.Header.ChannelCount;
        private readonly SampleTile _tile = new(source.Run, source.Header.ChannelCount);

        /// <summary>[Stokes parameter].</summary>
        private SampleStrip[] _strips = [];

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            double[] starts = TimeRows(firstPulse, count, block, firstRow);
            for (int channel = 0; channel < _channels; channel++)
            {
                block.Frequencies.AsSpan(block.Cell(firstRow, channel), count).Fill(source.Header.Frequencies[channel]);
            }

            int stokesCount = source.Header.HasPolarization ? block.StokesCount : 1;
            if (_strips.Length != stokesCount)
            {
                _strips = [.. Enumerable.Range(0, stokesCount).Select(_ => new SampleStrip(_channels, _tile.Capacity))];
            }

            var target = new RowTarget(block, firstRow, starts, source.Run.Count);
            Stream([.. Enumerable.Range(0, stokesCount).Select(stokes => Binners(target, stokes))]);
        }

        public void Dispose() => _tile.Dispose();

        /// <summary>Sets the rows' timing, and gives their edges in samples: [row + 1].</summary>
        private double[] TimeRows(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            var starts = new double[count + 1];
            for (int row = 0; row <= count; row++)
            {
                Turn turn = source.Clock.Start(firstPulse + row);
                starts[row] = turn.Time / source.Run.SampleTime;
                if (row < count)
                {
                    block.Timing[firstRow + row] = source.Timing(turn);
                }
            }

            return starts;
        }

        private ChannelBinner[] Binners(RowTarget target, int stokes)
        {
            var binners = new ChannelBinner[_channels];
            for (int channel = 0; channel < _channels; channel++)
            {
                double delay = source.Delays[channel] / source.Run.SampleTime;
                binners[channel] = new ChannelBinner(target, channel, stokes, delay);
            }

            return binners;
        }

        /// <summary>Passes once over the tiles that any channel needs.</summary>
        /// <param name="binners">[Stokes parameter][channel].</param>
        private void Stream(ChannelBinner[][] binners)
        {
            for (long next = Earliest(binners[0]); next < long.MaxValue; next = Earliest(binners[0]))
            {
                _tile.Load(next);

                // Under a long sweep most channels need none of a tile, and are not decoded.
                int low = Array.FindIndex(binners[0], IsDue);
                int end = Array.FindLastIndex(binners[0], IsDue) + 1;
                for (int first = low; first < end; first += SampleStrip.MostChannels)
                {
                    AddStrip(binners, first, Math.Min(SampleStrip.MostChannels, end - first));
                }
            }
        }

        private void AddStrip(ChannelBinner[][] binners, int firstChannel, int width)
        {
            _tile.Decode(firstChannel, width, _strips);
            for (int stokes = 0; stokes < _strips.Length; stokes++)
            {
                foreach (ChannelBinner binner in binners[stokes].AsSpan(firstChannel, width))
                {
                    binner.Add(_tile, _strips[stokes]);
                }
            }
        }

        private bool IsDue(ChannelBinner binner) => binner.Next < _tile.End;

        private static long Earliest(ChannelBinner[] binners)
        {
            long earliest = long.MaxValue;
            foreach (ChannelBinner binner in binners)
            {
                earliest = Math.Min(earliest, binner.Next);
            }

            return earliest;
        }
    }
}
