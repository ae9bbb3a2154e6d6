using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Live;

/// <summary>
/// Tells which files of a folder have become complete. It looks again and again, since change notices do not cross a network
/// file system, and it times changes by its own clock, since the writer's may differ.
/// </summary>
/// <param name="paths">Folders, files and wildcards, in full.</param>
/// <param name="aids">The template, predictor and par file, which are not data.</param>
internal sealed class FolderWatch(string[] paths, string?[] aids, FollowOptions options, RunContext context)
{
    /// <summary>Seconds after which a file that cannot be read is tried again, in case a companion has come, and after which the user hears of it.</summary>
    private const double RetryTime = 2, StallTime = 30;

    private static readonly string[] TemporaryExtensions = [".tmp", ".part", ".partial", ".filepart"];

    private Dictionary<string, WatchedFile> _files = [];

    /// <summary>When a data file was last seen to come or change.</summary>
    public double LastChange { get; private set; }

    /// <summary>Whether a file has been seen too briefly to judge it.</summary>
    public bool IsSettling => _files.Values.Any(file => !file.IsJudged && !file.IsStray);

    /// <summary>The files that were never taken.</summary>
    public IEnumerable<string> Untaken => _files.Values.Where(file => !file.IsTaken).Select(file => file.Stamp.Path).Order(StringComparer.Ordinal);

    /// <summary>The files that are complete and were not given before, in order of their data's time.</summary>
    /// <param name="now">Seconds on any steady clock.</param>
    public string[] Scan(double now)
    {
        var present = new Dictionary<string, WatchedFile>();
        var ready = new List<ArchiveFile>();
        foreach (FileStamp stamp in List())
        {
            context.Token.ThrowIfCancellationRequested();
            WatchedFile file = _files.GetValueOrDefault(stamp.Path) ?? new WatchedFile(stamp, now);
            if (file.Stamp != stamp)
            {
                file = new WatchedFile(stamp, now) { IsStray = file.IsStray, Tried = file.Tried, WasTaken = file.WasTaken };
            }

            present[stamp.Path] = file;
            bool isSettled = now - file.Changed >= options.SettleTime;
            if (!file.IsTaken && ((isSettled && !file.IsJudged) || now - file.Tried >= RetryTime) && Open(file, now, isSettled) is { } archive)
            {
                ready.Add(archive);
            }

            LastChange = file.IsStray ? LastChange : Math.Max(LastChange, file.Changed);
        }

        _files = present;

        // Both files of a PRESTO pair open the same data.
        return [.. ready.OrderBy(file => file.Header.Start ?? default).ThenBy(file => file.Path, StringComparer.Ordinal).Select(file => file.Path).Distinct()];
    }

    /// <summary>Null unless the file has settled and holds all that its header promises.</summary>
    private ArchiveFile? Open(WatchedFile file, double now, bool isSettled)
    {
        string path = file.Stamp.Path, trouble = $"{path}: is shorter than its header says.";
        (file.Tried, file.IsJudged, file.IsStray) = (now, isSettled, false);
        try
        {
            if (ArchiveImporter.IsComplete(path) && ArchiveFormats.Open(path, context.Quiet()) is var archive)
            {
                // Its last bytes may have come since the folder was listed.
                if (!isSettled || FileStamp.Of(path) != file.Stamp)
                {
                    return null;
                }

                if (file.WasTaken)
                {
                    context.Warn($"{path}: changed after it had seemed complete, and is read again. Merge-ClusterToa counts its pulses once. Raise -SettleTime to wait longer.");
                }

                file.IsTaken = file.WasTaken = true;
                return archive.Path == path || !_files.ContainsKey(archive.Path) ? archive : null;
            }
        }
        catch (PulseStatesException exception)
        {
            // A log that grows beside the data must not keep the wait from ending.
            (trouble, file.IsStray) = (exception.Message, exception.ErrorId is "UnknownFormat" or "UnsupportedFormat");
        }

        if (now - file.Changed >= StallTime && !file.IsStray)
        {
            context.Warn($"{trouble} It will be read if that changes.");
        }

        return null;
    }

    private IEnumerable<FileStamp> List() => paths
        .SelectMany(path => RecipePaths.Expand(Path.GetPathRoot(path)!, path))
        .SelectMany(path => Directory.Exists(path) ? InFolder(path) : [path])
        .Where(path => !aids.Contains(path) && !TemporaryExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        .Distinct()
        .Select(FileStamp.Of)
        .Where(stamp => stamp.Size >= 0);

    private static string[] InFolder(string folder) => Disk.Read(folder, () => Directory.GetFiles(folder).Where(path => !Path.GetFileName(path).StartsWith('.')).ToArray());

    private sealed record WatchedFile(FileStamp Stamp, double Changed)
    {
        public double Tried { get; set; } = Changed;

        /// <summary>Whether it has been opened since it settled.</summary>
        public bool IsJudged { get; set; }

        public bool IsStray { get; set; }

        public bool IsTaken { get; set; }

        /// <summary>In this state or an earlier one.</summary>
        public bool WasTaken { get; set; }
    }
}
