using System.Buffers;
using System.Runtime.CompilerServices;
using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>Reads rows of a fold-mode file. Samples that are total intensity as they stand are left packed.</summary>
internal sealed class FoldReader(FoldSource source) : IPulseReader
{
    /// <summary>Bytes read at once: few enough to be decoded from the processor's cache.</summary>
    private const int ChunkLength = 1 << 18;

    /// <summary>Bytes of samples in a row that are worth a read of their own, which spares copying them.</summary>
    private const int LongRow = 1 << 14;

    /// <summary>Such rows have their other columns decoded so many at a time: a cache line of each channel.</summary>
    private const int LongRowsAtOnce = 16;

    /// <summary>The place of a decoded profile is fetched so early, since a row's channels lie far apart.</summary>
    private const int ChannelsAhead = 2;

    private readonly SubintColumns _columns = source.Columns;
    private readonly FitsColumn _data = source.Data;
    private readonly ChannelColumns _channels = new(source.Columns, source.Header.Frequencies);
    private readonly InputFile _file = source.File.Open();

    /// <summary>Bytes of one polarization product in a row.</summary>
    private int ProductLength { get; } = source.Header.ChannelCount * source.Header.BinCount * source.Data.Width;

    /// <summary>Bytes from the start of a row that hold every column that is needed, but for the samples.</summary>
    private int ColumnsExtent { get; } = (int)Math.Max(source.Columns.Extent, source.Plasma.Extent);

    public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
    {
        // Other polarizations are never read.
        int products = block.StokesCount == 4 ? 4 : _columns.Summed;
        int extent = (int)Math.Max(_data.Offset + (long)products * ProductLength, ColumnsExtent);
        bool mayStayPacked = products == 1 && _data.Type == 'I';
        bool hasShortHead = ColumnsExtent <= Math.Min(_data.Offset, ChunkLength);
        bool readsSamplesApart = mayStayPacked && ProductLength >= LongRow && hasShortHead;
        int rowsInChunk = Math.Clamp(ChunkLength / (int)_columns.RowLength, 1, Math.Max(count, 1));
        for (int done = 0; done < count;)
        {
            int pulse = firstPulse + done, row = firstRow + done;
            int rows = Math.Min(readsSamplesApart ? LongRowsAtOnce : rowsInChunk, count - done);
            PackedRows? packed = mayStayPacked ? block.Pack(row, rows) : null;
            if (packed is not null && readsSamplesApart)
            {
                ReadApart(pulse, rows, block, row, packed);
            }
            else
            {
                rows = Math.Min(rows, rowsInChunk);
                ReadChunk(pulse, rows, extent, block, row, packed);
            }

            done += rows;
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Reads the samples of each row straight to their place.</summary>
    private void ReadApart(int firstPulse, int count, PulseBlock block, int firstRow, PackedRows packed)
    {
        int length = ColumnsExtent;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(count * length);
        for (int i = 0; i < count; i++)
        {
            long position = _columns.Position(firstPulse + i);
            _file.Read(position, buffer.AsSpan(i * length, length), "a row");
            _file.Read(position + _data.Offset, packed.Row(firstRow + i), "a row");
        }

        Decode(buffer, length, firstPulse, count, block, firstRow, packed);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <param name="extent">Bytes from the start of a row that are needed.</param>
    /// <param name="packed">Null if the samples are to be decoded.</param>
    private void ReadChunk(int firstPulse, int count, int extent, PulseBlock block, int firstRow, PackedRows? packed)
    {
        int rowLength = (int)_columns.RowLength, length = (count - 1) * rowLength + extent;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(length);
        _file.Read(_columns.Position(firstPulse), buffer.AsSpan(0, length), "a row");
        for (int i = 0; packed is not null && i < count; i++)
        {
            buffer.AsSpan(i * rowLength + (int)_data.Offset, ProductLength).CopyTo(packed.Row(firstRow + i));
        }

        Decode(buffer, rowLength, firstPulse, count, block, firstRow, packed);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <param name="stride">Bytes from one row to the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(
        byte[] rows, int stride, int firstPulse, int count, PulseBlock block, int firstRow, PackedRows? packed)
    {
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> bytes = rows.AsSpan(i * stride);
            block.Timing[firstRow + i] = source.Clock.Timing(firstPulse + i, _columns.Times(bytes));
            _channels.Read(bytes);
            _channels.Describe(block, firstRow + i);
            if (packed is null)
            {
                DecodeSamples(bytes, block, firstRow + i);
            }
            else
            {
                KeepScaling(packed, block, firstRow + i);
            }
        }

        // This may unpack the rows, so they must all be complete.
        for (int i = 0; i < count; i++)
        {
            source.Plasma.Remove(rows.AsSpan(i * stride), block, firstRow + i, source.Header.TurnFraction);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepScaling(PackedRows packed, PulseBlock block, int row)
    {
        float[] steps = packed.Steps, zeros = packed.Zeros;
        for (int channel = 0, cell = row; channel < block.ChannelCount; channel++, cell += block.Capacity)
        {
            (steps[cell], zeros[cell]) = PackedScaling(product: 0, channel);
        }
    }

    /// <summary>A sample is worth sample·step + zero. The column's own TSCAL and TZERO apply first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float Step, float Zero) PackedScaling(int product, int channel)
    {
        (double scale, double offset) = _channels.Scaling(product, channel);
        return ((float)(scale * _data.Scale), (float)(offset + scale * _data.Zero));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeSamples(ReadOnlySpan<byte> bytes, PulseBlock block, int row)
    {
        bool isPolarized = block.StokesCount == 4;
        for (int channel = 0; channel < block.ChannelCount; channel++)
        {
            for (int product = 0; product < (isPolarized ? 4 : _columns.Summed); product++)
            {
                DecodeProduct(bytes, product, block, row, channel, stokes: isPolarized ? product : 0);
            }

            if (isPolarized)
            {
                source.Stokes!.Apply(block, row, channel);
            }
        }
    }

    /// <summary>Sets a profile to raw·DAT_SCL + DAT_OFFS, or adds that if an earlier product has set it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DecodeProduct(
        ReadOnlySpan<byte> bytes, int product, PulseBlock block, int row, int channel, int stokes)
    {
        Span<float> profile = block.Profile(row, channel, stokes);
        bool add = product > stokes;
        int length = profile.Length * _data.Width;
        int start = (int)_data.Offset + (product * _columns.Channels + channel) * length;
        ReadOnlySpan<byte> samples = bytes.Slice(start, length);
        if (_data.Type == 'I')
        {
            var (step, zero) = PackedScaling(product, channel);
            nint ahead = add ? 0 : (nint)ChannelsAhead * block.Capacity * block.BinCount;
            Int16Samples.Decode(samples, step, zero, profile, add, ahead);
            return;
        }

        (double scale, double offset) = _channels.Scaling(product, channel);
        for (int bin = 0; bin < profile.Length; bin++)
        {
            float value = (float)(_data.Element(samples[(bin * _data.Width)..]) * scale + offset);
            profile[bin] = add ? profile[bin] + value : value;
        }
    }
}
