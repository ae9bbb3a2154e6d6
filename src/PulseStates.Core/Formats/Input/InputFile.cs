using Microsoft.Win32.SafeHandles;

namespace PulseStates.Core.Formats.Input;

/// <summary>What a source keeps of a file: enough to open it again and to notice that it has been replaced.</summary>
internal sealed record FileStamp(string Path, long Length, DateTime Written)
{
    public InputFile Open()
    {
        InputFile file = InputFile.Open(Path);
        if (file.Stamp != this)
        {
            file.Dispose();
            throw new PulseStatesException("FileChanged", "has changed since it was imported. Import it again.", Path);
        }

        return file;
    }
}

/// <summary>An open file that is read by position. Every failure names the file.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadLength = 4096;

    private readonly SafeFileHandle _handle;
    private byte[]? _head;

    private InputFile(string path, SafeFileHandle handle)
    {
        _handle = handle;
        Stamp = new FileStamp(path, RandomAccess.GetLength(handle), File.GetLastWriteTimeUtc(handle));
    }

    public FileStamp Stamp { get; }

    public string Path => Stamp.Path;

    public long Length => Stamp.Length;

    /// <summary>The first few thousand bytes, from which the format is told.</summary>
    public ReadOnlySpan<byte> Head => _head ??= Read(0, (int)Math.Min(Length, HeadLength), "its start");

    public static InputFile Open(string path)
    {
        try
        {
            // Pipes and devices have no length either, and opening a pipe would wait for its writer.
            var target = new FileInfo(Resolve(path));
            if (target.Exists && target.Length == 0)
            {
                throw new PulseStatesException("NoData", "is empty, or is not an ordinary file.", path);
            }

            const FileShare Anyone = FileShare.ReadWrite | FileShare.Delete;
            return new InputFile(path, File.OpenHandle(path, FileMode.Open, FileAccess.Read, Anyone));
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new PulseStatesException("FileNotFound", "does not exist.", path, exception);
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            string cause = Directory.Exists(path)
                ? "is a folder, and a file is needed."
                : $"could not be opened. {exception.Message}";
            throw new PulseStatesException("ReadFailed", cause, path, exception);
        }
    }

    /// <summary>The full path of the file itself, if this is a link to it.</summary>
    public static string Resolve(string path)
    {
        try
        {
            var file = new FileInfo(path);
            FileSystemInfo? target = file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true);
            return (target ?? file).FullName;
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            return path;
        }
    }

    public bool HasExtension(string extension) => Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Fills the buffer. <paramref name="what"/> names the part for the message if the file ends first.
    /// </summary>
    public void Read(long position, Span<byte> buffer, string what)
    {
        Require(position, buffer.Length, what);
        try
        {
            while (!buffer.IsEmpty)
            {
                int count = RandomAccess.Read(_handle, buffer, position);
                if (count == 0)
                {
                    throw Error("FileTruncated", $"was cut short while {what} was being read.");
                }

                position += count;
                buffer = buffer[count..];
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new PulseStatesException("ReadFailed", $"could not be read. {exception.Message}", Path, exception);
        }
    }

    public byte[] Read(long position, int length, string what)
    {
        Require(position, length, what);
        var bytes = new byte[length];
        Read(position, bytes, what);
        return bytes;
    }

    /// <summary>
    /// Refuses a file that ends before a promised part. Doubles, so that absurd sizes cannot overflow.
    /// </summary>
    public void Require(double position, double length, string what)
    {
        if (position + length > Length)
        {
            string shortfall = Invariant($"{what} would end at byte {position + length:0}, and the file has {Length}");
            throw Error("FileTruncated", $"is cut short, or its header is wrong: {shortfall}.");
        }
    }

    public PulseStatesException Error(string id, FormattableString cause) => new(id, Invariant(cause), Path);

    public PulseStatesException Corrupt(FormattableString cause) => Error("CorruptFile", cause);

    public void Dispose() => _handle.Dispose();

    private static bool IsRefusal(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException;
}
