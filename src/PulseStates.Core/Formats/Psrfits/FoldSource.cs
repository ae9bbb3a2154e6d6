using System.Buffers;
using System.Runtime.CompilerServices;
using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Input;

namespace PulseStates.Core.Formats.Psrfits;

/// <summary>The rows of one fold-mode PSRFITS file.</summary>
/// <param name="Stokes">Null unless the file has four polarization products.</param>
internal sealed record FoldSource(
    ObservationHeader Header,
    FileStamp File,
    SubintColumns Columns,
    FitsColumn Data,
    FoldClock Clock,
    StokesConversion? Stokes,
    AuxiliaryPlasma Plasma) : IPulseSource
{
    /// <summary>Bytes read at once: few enough to be decoded from the processor's cache.</summary>
    private const int ChunkLength = 1 << 18;

    public IPulseReader Open() => new Reader(this);

    /// <summary>Bytes from the start of a row that a block needs. Other polarizations are never read.</summary>
    private int Extent(PulseBlock block)
    {
        long products = block.StokesCount == 4 ? 4 : Columns.Summed;
        long dataEnd = Data.Offset + products * Header.ChannelCount * Header.BinCount * Data.Width;
        return (int)Math.Max(dataEnd, Math.Max(Columns.Extent, Plasma.Extent));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeRow(ReadOnlySpan<byte> bytes, int pulse, PulseBlock block, int row)
    {
        var stored = new StoredTimes(
            Columns.Time?.Number(bytes) ?? 0, Columns.Duration?.Number(bytes) ?? 0, Columns.Period?.Number(bytes) ?? 0);
        block.Timing[row] = Clock.Timing(pulse, stored);
        double[] nominal = Header.Frequencies;
        for (int channel = 0; channel < nominal.Length; channel++)
        {
            int cell = block.Cell(row, channel);
            double frequency = Columns.Frequencies?.Number(bytes, channel) ?? 0;
            block.Frequencies[cell] = frequency != 1 && Limits.IsFrequency(frequency) ? frequency : nominal[channel];
            block.Weights[cell] = Columns.Weight(bytes, channel);
            if (block.StokesCount == 4)
            {
                DecodeStokes(bytes, block, row, channel);
            }
            else
            {
                DecodeIntensity(bytes, channel, block.Profile(row, channel));
            }
        }

        Plasma.Remove(bytes, block, row, Header.TurnFraction);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DecodeIntensity(ReadOnlySpan<byte> bytes, int channel, Span<float> profile)
    {
        for (int product = 0; product < Columns.Summed; product++)
        {
            DecodeProduct(bytes, product, channel, profile, add: product > 0);
        }
    }

    private void DecodeStokes(ReadOnlySpan<byte> bytes, PulseBlock block, int row, int channel)
    {
        for (int product = 0; product < 4; product++)
        {
            DecodeProduct(bytes, product, channel, block.Profile(row, channel, product), add: false);
        }

        Stokes!.Apply(block, row, channel);
    }

    /// <summary>Sets, or adds to, the profile: raw·DAT_SCL + DAT_OFFS. PSRCHIVE reads a scale of 0 as 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeProduct(ReadOnlySpan<byte> bytes, int product, int channel, Span<float> profile, bool add)
    {
        (double scale, double offset) = Columns.Scaling(bytes, product, channel);
        scale = scale == 0 ? 1 : scale;
        int length = profile.Length * Data.Width;
        int start = (int)Data.Offset + (product * Columns.Channels + channel) * length;
        ReadOnlySpan<byte> samples = bytes.Slice(start, length);
        if (Data.Type == 'I')
        {
            // The column's own TSCAL and TZERO apply first.
            float step = (float)(scale * Data.Scale);
            float zero = (float)(offset + scale * Data.Zero);
            Int16Samples.Decode(samples, step, zero, profile, add);
            return;
        }

        for (int bin = 0; bin < profile.Length; bin++)
        {
            float value = (float)(Data.Element(samples[(bin * Data.Width)..]) * scale + offset);
            profile[bin] = add ? profile[bin] + value : value;
        }
    }

    private sealed class Reader(FoldSource source) : IPulseReader
    {
        private readonly InputFile _file = source.File.Open();

        public void Read(int firstPulse, int count, PulseBlock block, int firstRow)
        {
            int rowLength = (int)source.Columns.RowLength;
            int extent = source.Extent(block);
            int rowsAtOnce = Math.Clamp(ChunkLength / rowLength, 1, Math.Max(count, 1));
            byte[] buffer = ArrayPool<byte>.Shared.Rent((rowsAtOnce - 1) * rowLength + extent);
            try
            {
                for (int done = 0; done < count; done += rowsAtOnce)
                {
                    int rows = Math.Min(rowsAtOnce, count - done);
                    Span<byte> chunk = buffer.AsSpan(0, (rows - 1) * rowLength + extent);
                    _file.Read(source.Columns.Position(firstPulse + done), chunk, "a row");
                    for (int i = 0; i < rows; i++)
                    {
                        Span<byte> bytes = chunk.Slice(i * rowLength, extent);
                        source.DecodeRow(bytes, firstPulse + done + i, block, firstRow + done + i);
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
