using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PulseStates.Core.Reduction;

/// <summary>
/// Rows of floats, in memory or in a temporary file that cannot outlive the process. Reads are safe from any thread.
/// </summary>
internal sealed class RowStore : IDisposable
{
    private const int ScratchFloats = 1 << 16;

    private readonly SafeFileHandle? _file;
    private readonly int _rowLength;
    private float[]? _memory;

    public RowStore(int rowCount, int rowLength, bool inMemory)
    {
        _rowLength = rowLength;
        if (inMemory)
        {
            _memory = SampleArray.Of(checked(rowCount * rowLength));
            return;
        }

        string path = Path.Combine(Path.GetTempPath(), $"pulsestates-{Guid.NewGuid():N}.tmp");
        try
        {
            // Windows deletes the file when its last handle goes; elsewhere an open file needs no name.
            bool windows = OperatingSystem.IsWindows();
            FileOptions options = windows ? FileOptions.DeleteOnClose : FileOptions.None;
            _file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, options);
            if (!windows)
            {
                File.Delete(path);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw Failure(exception);
        }
    }

    /// <summary>Room for a whole number of rows, for <see cref="View"/>.</summary>
    public float[] NewScratch() =>
        GC.AllocateUninitializedArray<float>(Math.Max(1, ScratchFloats / _rowLength) * _rowLength);

    public void Write(int firstRow, ReadOnlySpan<float> rows)
    {
        if (_file is null)
        {
            rows.CopyTo(_memory.AsSpan(firstRow * _rowLength));
            return;
        }

        try
        {
            RandomAccess.Write(_file, MemoryMarshal.AsBytes(rows), (long)firstRow * _rowLength * sizeof(float));
        }
        catch (IOException exception)
        {
            throw Failure(exception);
        }
    }

    /// <summary>The rows where they lie in memory, or else read into the scratch space.</summary>
    public ReadOnlySpan<float> View(int firstRow, int count, Span<float> scratch)
    {
        if (_file is null)
        {
            return _memory.AsSpan(firstRow * _rowLength, count * _rowLength);
        }

        Span<byte> bytes = MemoryMarshal.AsBytes(scratch[..(count * _rowLength)]);
        long position = (long)firstRow * _rowLength * sizeof(float);
        for (int done = 0; done < bytes.Length;)
        {
            int read = RandomAccess.Read(_file, bytes[done..], position + done);
            done += read > 0 ? read : throw Failure(new EndOfStreamException());
        }

        return scratch[..(count * _rowLength)];
    }

    public void Dispose()
    {
        _file?.Dispose();
        if (Interlocked.Exchange(ref _memory, null) is { } memory)
        {
            SampleArray.Return(memory);
        }
    }

    private static PulseStatesException Failure(Exception cause) => new(
        "WriteFailed",
        $"could not hold the pulses that do not fit in memory. Set TMPDIR to a folder with more room. {cause.Message}",
        Path.GetTempPath(),
        cause);
}
