using PulseStates.Core.Formats.Fits;
using PulseStates.Core.Formats.Psrfits;
using PulseStates.Core.Numerics;

namespace PulseStates.Core.Formats;

/// <summary>Writes fold-mode PSRFITS as a stream, in 16 bits, with valid epochs and each row's period.</summary>
/// <param name="polarization">Whether to write I, Q, U and V, and not I alone.</param>
internal sealed class PsrfitsWriter(IPulseSource source, bool polarization, RunContext context)
{
    /// <summary>A batch is a cleaning window where that fits, so that two threads do not clean the same one.</summary>
    private const int BatchRows = 128;
    private const int BatchSamples = 1 << 23;
    private const int MostWorkers = 8;

    private readonly int _stokesCount = polarization ? 4 : 1;

    /// <summary>The phase of the source's first row, with which the rows of all its files are lined up.</summary>
    private double? _firstPhase;

    /// <summary>Writes the total intensity of all rows.</summary>
    public static void Write(
        Stream stream, IPulseSource source, RunContext context, IReadOnlyList<string>? commands = null) =>
        new PsrfitsWriter(source, polarization: false, context).Write(stream, commands);

    /// <param name="commands">What made the rows, for the HISTORY table.</param>
    /// <param name="rows">The rows to write; all by default.</param>
    public void Write(Stream stream, IReadOnlyList<string>? commands, Range? rows = null)
    {
        (int first, int count) = (rows ?? ..).GetOffsetAndLength(source.Header.PulseCount);
        ObservationHeader header = source.Header with { PulseCount = count, HasPolarization = polarization };
        Epoch start = header.Start is { } date ? date with { Seconds = Math.Floor(date.Seconds) } : default;
        var packer = new ExportRows(header, start);

        new ExportHeaders(header, start).Write(stream, packer.Columns, commands ?? []);
        WriteRows(stream, packer, first, count);
        FitsCards.Pad(stream, (long)count * packer.RowLength);
    }

    private void WriteRows(Stream stream, ExportRows packer, int first, int count)
    {
        ObservationHeader header = source.Header;
        int fittingRows = BatchSamples / _stokesCount / (header.ChannelCount * header.BinCount);
        int batchRows = Math.Min(count, Math.Clamp(fittingRows, 1, BatchRows));
        int workerCount = Math.Min(Batches(count, batchRows), Math.Min(Workers.Count, MostWorkers));
        var workers = new List<Batch>();
        try
        {
            while (workers.Count < workerCount)
            {
                var block = new PulseBlock(batchRows, header.ChannelCount, header.BinCount, _stokesCount);
                workers.Add(new Batch(source.Open(), block, packer));
            }

            _firstPhase ??= workers[0].PhaseOfFirstRow();
            for (int done = 0; done < count; done += workerCount * batchRows)
            {
                context.Progress("Writing pulses", (double)(first + done) / header.PulseCount);
                WriteRound(stream, workers, first + done, count - done, batchRows);
            }
        }
        finally
        {
            workers.ForEach(worker => worker.Dispose());
        }
    }

    /// <summary>Packs one batch on each worker, and writes them in order.</summary>
    private void WriteRound(Stream stream, List<Batch> workers, int first, int rowsLeft, int batchRows)
    {
        int used = Math.Min(workers.Count, Batches(rowsLeft, batchRows));
        Workers.For(used, context, worker =>
        {
            int skipped = worker * batchRows;
            workers[worker].Pack(first + skipped, Math.Min(batchRows, rowsLeft - skipped), _firstPhase!.Value);
        });
        for (int worker = 0; worker < used; worker++)
        {
            stream.Write(workers[worker].Packed);
        }
    }

    private static int Batches(int rows, int batchRows) => (rows + batchRows - 1) / batchRows;

    /// <summary>One worker's reader, rows and bytes.</summary>
    private sealed class Batch(IPulseReader reader, PulseBlock block, ExportRows packer) : IDisposable
    {
        private readonly byte[] _bytes = new byte[block.Capacity * packer.RowLength];

        public ReadOnlySpan<byte> Packed => _bytes.AsSpan(0, block.PulseCount * packer.RowLength);

        public double PhaseOfFirstRow()
        {
            block.Load(reader, 0, 1);
            return block.Timing[0].Phase;
        }

        public void Pack(int first, int count, double firstPhase)
        {
            block.Load(reader, first, count);
            for (int row = 0; row < count; row++)
            {
                packer.Pack(block, row, firstPhase, _bytes.AsSpan(row * packer.RowLength));
            }
        }

        public void Dispose() => reader.Dispose();
    }
}
