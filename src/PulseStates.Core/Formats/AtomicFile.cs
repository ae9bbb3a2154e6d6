namespace PulseStates.Core.Formats;

/// <summary>Writes a file whole or not at all, through a temporary file beside it and a rename.</summary>
internal static class AtomicFile
{
    public static void Write(string path, bool overwrite, Action<Stream> write)
    {
        CheckTarget(path, overwrite);
        string temporary = Path.Combine(FolderOf(path), $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause = $"could not be written, and is as it was. {exception.Message}";
            throw new PulseStatesException("WriteFailed", cause, path, exception);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Writes UTF-8 with no byte-order mark.</summary>
    public static void WriteText(string path, bool overwrite, string text) =>
        Write(path, overwrite, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Refuses a path that could not be written, so that a caller can find out before long work.</summary>
    public static void CheckTarget(string path, bool overwrite)
    {
        if (Directory.Exists(path))
        {
            throw new PulseStatesException("WriteFailed", "is a folder. Give a file name.", path);
        }

        if (!Directory.Exists(FolderOf(path)))
        {
            throw new PulseStatesException("WriteFailed", "its folder does not exist. Create the folder first.", path);
        }

        if (!overwrite && File.Exists(path))
        {
            throw new PulseStatesException("FileExists", "already exists. Pass -Force to replace it.", path);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
}
