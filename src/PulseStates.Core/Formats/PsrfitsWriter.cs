using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Psrfits;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Writes fold-mode PSRFITS as a stream: total intensity in 16 bits, with valid epochs and each row's period.</summary>
internal static class PsrfitsWriter
{
    /// <summary>A batch is a cleaning window where that fits, so that two threads do not clean the same one.</summary>
    private const int BatchRows = 128;
    private const int BatchSamples = 1 << 23;
    private const int MostWorkers = 8;

    /// <param name="commands">What made the rows, for the HISTORY table.</param>
    /// <param name="rows">The rows to write; all by default.</param>
    public static void Write(Stream stream, IPulseSource source, RunContext context, IReadOnlyList<string>? commands = null, Range? rows = null)
    {
        (int first, int count) = (rows ?? ..).GetOffsetAndLength(source.Header.PulseCount);
        ObservationHeader header = source.Header with { PulseCount = count };
        var packer = new ExportRows(header);
        Epoch start = header.Start is { } date ? date with { Seconds = Math.Floor(date.Seconds) } : default;
        ExportHeaders.Write(stream, header, start, packer.Columns, commands ?? []);

        int batch = Math.Min(count, Math.Clamp(BatchSamples / (header.ChannelCount * header.BinCount), 1, BatchRows)), batches = (count + batch - 1) / batch;
        var slots = new (IPulseReader? Reader, PulseBlock Block, byte[] Bytes)[Math.Min(batches, Math.Min(Workers.Count, MostWorkers))];
        try
        {
            for (int slot = 0; slot < slots.Length; slot++)
            {
                slots[slot] = (source.Open(), new PulseBlock(batch, header.ChannelCount, header.BinCount), new byte[batch * packer.RowLength]);
            }

            for (int done = 0; done < batches; done += slots.Length)
            {
                context.Progress("Writing pulses", (first + (double)done * batch) / source.Header.PulseCount);
                int used = Math.Min(slots.Length, batches - done);
                Workers.For(used, context, slot =>
                {
                    (IPulseReader? reader, PulseBlock block, byte[] bytes) = slots[slot];
                    int offset = (done + slot) * batch;
                    block.Load(reader!, first + offset, Math.Min(batch, count - offset));
                    for (int row = 0; row < block.PulseCount; row++)
                    {
                        packer.Pack(block, row, start, bytes.AsSpan(row * packer.RowLength));
                    }
                });
                foreach ((_, PulseBlock block, byte[] bytes) in slots.AsSpan(0, used))
                {
                    stream.Write(bytes, 0, block.PulseCount * packer.RowLength);
                }
            }
        }
        finally
        {
            Array.ForEach(slots, slot => slot.Reader?.Dispose());
        }

        FitsCards.Pad(stream, (long)count * packer.RowLength);
    }
}
