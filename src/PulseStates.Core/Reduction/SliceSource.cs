namespace PulseStates.Core.Reduction;

/// <summary>Some rows and channels of another source; the header says how many.</summary>
internal sealed class SliceSource(IPulseSource whole, ObservationHeader header, int firstPulse, int firstChannel) : IPulseSource
{
    public ObservationHeader Header => header;

    /// <summary>Copies a row, with its flags, into a block that may have fewer channels.</summary>
    public static void CopyRow(PulseBlock source, int sourceRow, int firstChannel, PulseBlock target, int targetRow)
    {
        target.Timing[targetRow] = source.Timing[sourceRow];
        for (int channel = 0; channel < target.ChannelCount; channel++)
        {
            int from = source.Cell(sourceRow, firstChannel + channel), to = target.Cell(targetRow, channel);
            for (int stokes = 0; stokes < target.StokesCount; stokes++)
            {
                source.Profile(sourceRow, firstChannel + channel, stokes).CopyTo(target.Profile(targetRow, channel, stokes));
            }

            (target.Weights[to], target.Flags[to], target.Frequencies[to]) = (source.Weights[from], source.Flags[from], source.Frequencies[from]);
        }
    }

    public IPulseReader Open() => new Reader(whole, header.ChannelCount == whole.Header.ChannelCount, firstPulse, firstChannel);

    private sealed class Reader(IPulseSource whole, bool allChannels, int offset, int firstChannel) : IPulseReader
    {
        private const int ScratchSamples = 1 << 21;

        private readonly IPulseReader _reader = whole.Open();
        private PulseBlock? _scratch;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            if (allChannels)
            {
                _reader.Read(offset + firstPulse, count, block, firstRow);
                return;
            }

            int channels = whole.Header.ChannelCount;
            if (_scratch is null || _scratch.StokesCount != block.StokesCount)
            {
                int rows = Math.Clamp(ScratchSamples / channels / block.BinCount, 1, block.Capacity);
                _scratch = new PulseBlock(rows, channels, block.BinCount, block.StokesCount);
            }

            for (int done = 0; done < count; done += _scratch.PulseCount)
            {
                _scratch.Load(_reader, offset + firstPulse + done, Math.Min(_scratch.Capacity, count - done));
                for (int row = 0; row < _scratch.PulseCount; row++)
                {
                    CopyRow(_scratch, row, firstChannel, block, firstRow + done + row);
                }
            }
        }

        public void Dispose() => _reader.Dispose();
    }
}
