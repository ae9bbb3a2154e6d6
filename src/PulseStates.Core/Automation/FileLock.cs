namespace PulseStates.Core.Automation;

/// <summary>A lock that the system frees when its holder dies, so that a kill leaves nothing to clear by hand.</summary>
internal static class FileLock
{
    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static readonly int Busy = OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>Null if another holds it. The file stays: deleting it would let two holders lock two files of one name.</summary>
    public static IDisposable? TryTake(string path) => Disk.Change(path, () =>
    {
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (exception.HResult == Busy)
        {
            return null;
        }
    });
}
