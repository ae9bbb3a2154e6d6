namespace PulseStates.Core.Reduction;

/// <summary>
/// Some rows and channels of another source; the header says how many. The rows about them can be read too.
/// </summary>
internal sealed class SliceSource(IPulseSource whole, ObservationHeader header, int firstPulse, int firstChannel)
    : IPulseSource
{
    public ObservationHeader Header => header;

    public IPulseReader Open() => new Reader(whole, firstPulse, firstChannel);

    private sealed class Reader(IPulseSource whole, int offset, int firstChannel) : IPulseReader
    {
        private const int ScratchSamples = 1 << 21;

        private readonly IPulseReader _reader = whole.Open();

        /// <summary>Rows with all their channels.</summary>
        private PulseBlock? _scratch;

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            int channels = whole.Header.ChannelCount;
            if (block.ChannelCount == channels)
            {
                _reader.Read(offset + firstPulse, count, block, firstRow);
                return;
            }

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
                    _scratch.CopyRow(row, firstChannel, block, firstRow + done + row);
                }
            }
        }

        public void Dispose()
        {
            _reader.Dispose();
            _scratch?.Recycle();
            _scratch = null;
        }
    }
}
