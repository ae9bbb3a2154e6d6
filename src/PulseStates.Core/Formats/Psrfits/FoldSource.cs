using System.Buffers;
using System.Runtime.CompilerServices;
using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The rows of one fold-mode PSRFITS file.</summary>
internal sealed record FoldSource(ObservationHeader Header, FileStamp File, SubintColumns Columns, FitsColumn Data, FoldClock Clock) : IPulseSource
{
    /// <summary>Bytes read at once: few enough to be decoded from the processor's cache.</summary>
    private const int ChunkLength = 1 << 18;

    /// <summary>Bytes from the start of a row that are needed. Polarizations that do not count are never read.</summary>
    private readonly int _extent = (int)Math.Max(Columns.Extent, Data.Offset + (long)Columns.Summed * Header.ChannelCount * Header.BinCount * Data.Width);

    public IPulseReader Open() => new Reader(this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(ReadOnlySpan<byte> bytes, PulseBlock block, int row)
    {
        SubintColumns columns = Columns;
        double[] nominal = Header.Frequencies;
        int profileLength = Header.BinCount * Data.Width;
        block.Timing[row] = Clock.Timing(columns.Time?.Number(bytes) ?? 0, columns.Duration?.Number(bytes) ?? 0, columns.Period?.Number(bytes) ?? 0);
        for (int channel = 0; channel < nominal.Length; channel++)
        {
            int cell = block.Cell(row, channel);
            double frequency = columns.Frequencies?.Number(bytes, channel) ?? 0;
            block.Frequencies[cell] = frequency != 1 && Limits.IsFrequency(frequency) ? frequency : nominal[channel];
            block.Weights[cell] = columns.Weight(bytes, channel);
            Span<float> profile = block.Profile(row, channel);
            for (int polarization = 0; polarization < columns.Summed; polarization++)
            {
                (double scale, double offset) = columns.Scaling(bytes, polarization, channel);
                ReadOnlySpan<byte> samples = bytes.Slice((int)Data.Offset + (polarization * nominal.Length + channel) * profileLength, profileLength);
                DecodeProfile(samples, scale == 0 ? 1 : scale, offset, profile, add: polarization > 0);
            }
        }
    }

    private void DecodeProfile(ReadOnlySpan<byte> samples, double scale, double offset, Span<float> profile, bool add)
    {
        if (Data.Type == 'I')
        {
            Int16Samples.Decode(samples, (float)(scale * Data.Scale), (float)(offset + scale * Data.Zero), profile, add);
            return;
        }

        for (int bin = 0; bin < profile.Length; bin++)
        {
            profile[bin] = (float)(Data.Element(samples[(bin * Data.Width)..]) * scale + offset) + (add ? profile[bin] : 0);
        }
    }

    private sealed class Reader(FoldSource source) : IPulseReader
    {
        private readonly InputFile _file = source.File.Open();

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            long rowLength = source.Columns.RowLength;
            int rowsAtOnce = (int)Math.Clamp(ChunkLength / rowLength, 1, Math.Max(count, 1));
            byte[] buffer = ArrayPool<byte>.Shared.Rent((int)((rowsAtOnce - 1) * rowLength) + source._extent);
            try
            {
                for (int done = 0; done < count; done += rowsAtOnce)
                {
                    int rows = Math.Min(rowsAtOnce, count - done);
                    _file.Read(source.Columns.Position(firstPulse + done), buffer.AsSpan(0, (int)((rows - 1) * rowLength) + source._extent), "a row");
                    for (int i = 0; i < rows; i++)
                    {
                        source.Decode(buffer.AsSpan((int)(i * rowLength), source._extent), block, firstRow + done + i);
                    }
                }
            }
            finally
            {
                ArrayPool<byte>.Shared.Return(buffer);
            }
        }

        public void Dispose() => _file.Dispose();
    }
}
