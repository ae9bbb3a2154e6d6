namespace PulseStates.Core.Storage;

/// <summary>A lock that the system frees when its holder dies, so that a kill leaves nothing to clear.</summary>
internal static class FileLock
{
    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const int LinuxWouldBlock = 11;
    private const int MacWouldBlock = 35;

    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Null if another holds it. The file stays: deleting it would let two holders lock two files of one name.
    /// </summary>
    public static IDisposable? TryTake(string path) => Disk.Change(path, () =>
    {
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException exception) when (exception.HResult == BusyCode())
        {
            return null;
        }
    });

    /// <summary>Waits for as long as another holds it, and says so once.</summary>
    public static IDisposable Take(string path, string waitingWarning, RunContext context)
    {
        RunContext urgent = context.Urgent();
        while (true)
        {
            if (TryTake(path) is { } held)
            {
                return held;
            }

            urgent.Warn(waitingWarning);
            context.Token.WaitHandle.WaitOne(RetryPause);
            context.Token.ThrowIfCancellationRequested();
        }
    }

    private static int BusyCode()
    {
        if (OperatingSystem.IsWindows())
        {
            return WindowsSharingViolation;
        }

        return OperatingSystem.IsLinux() ? LinuxWouldBlock : MacWouldBlock;
    }
}
