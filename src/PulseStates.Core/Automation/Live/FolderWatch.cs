using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Live;

/// <summary>
/// Tells which files of a folder have become complete. It looks again and again, since change notices do not cross a
/// network file system, and it times changes by its own clock, since the writer's may differ.
/// </summary>
/// <param name="paths">Folders, files and wildcards, in full.</param>
/// <param name="aids">The template, predictor and par file, which are not data.</param>
internal sealed class FolderWatch(string[] paths, string?[] aids, FollowOptions options, RunContext context)
{
    /// <summary>Seconds after which a file that cannot be read is tried again, in case a companion has come.</summary>
    private const double RetryTime = 2;

    /// <summary>Seconds after which the user hears of it.</summary>
    private const double StallTime = 30;

    private static readonly string[] TemporaryExtensions = [".tmp", ".part", ".partial", ".filepart"];

    private Dictionary<string, WatchedFile> _files = [];

    /// <summary>When a data file was last seen to come or change.</summary>
    public double LastChange { get; private set; }

    /// <summary>Whether a file has been seen too briefly to judge it.</summary>
    public bool IsSettling => _files.Values.Any(file => !file.IsJudged && !file.IsStray);

    /// <summary>The files that were never taken.</summary>
    public IEnumerable<string> Untaken =>
        _files.Values.Where(file => !file.IsTaken).Select(file => file.Stamp.Path).Order(StringComparer.Ordinal);

    /// <summary>The files that are complete and were not given before, in order of their data's time.</summary>
    /// <param name="now">Seconds on any steady clock.</param>
    public string[] Scan(double now)
    {
        var present = new Dictionary<string, WatchedFile>();
        var ready = new List<ArchiveFile>();
        foreach (FileStamp stamp in List())
        {
            context.Token.ThrowIfCancellationRequested();
            WatchedFile file = Watched(stamp, now);
            present[stamp.Path] = file;
            if (IsDue(file, now) && TryTake(file, now) is { } archive)
            {
                ready.Add(archive);
            }

            if (!file.IsStray)
            {
                LastChange = Math.Max(LastChange, file.Changed);
            }
        }

        _files = present;
        IEnumerable<ArchiveFile> inOrder = ready
            .OrderBy(file => file.Header.Start ?? default)
            .ThenBy(file => file.Path, StringComparer.Ordinal);

        // Both files of a PRESTO pair open the same data.
        return [.. inOrder.Select(file => file.Path).Distinct()];
    }

    /// <summary>What is known of a file. A change starts its settling anew.</summary>
    private WatchedFile Watched(FileStamp stamp, double now)
    {
        WatchedFile known = _files.GetValueOrDefault(stamp.Path) ?? new WatchedFile(stamp, now);
        return known.Stamp == stamp
            ? known
            : new WatchedFile(stamp, now) { IsStray = known.IsStray, Tried = known.Tried, WasTaken = known.WasTaken };
    }

    private bool HasSettled(WatchedFile file, double now) => now - file.Changed >= options.SettleTime;

    private bool IsDue(WatchedFile file, double now)
    {
        bool hasJustSettled = HasSettled(file, now) && !file.IsJudged;
        return !file.IsTaken && (hasJustSettled || now - file.Tried >= RetryTime);
    }

    /// <summary>Null unless the file has settled and holds all that its header promises.</summary>
    private ArchiveFile? TryTake(WatchedFile file, double now)
    {
        string path = file.Stamp.Path;
        string trouble = $"{path}: is shorter than its header says.";
        file.Tried = now;
        file.IsJudged = HasSettled(file, now);
        file.IsStray = false;
        try
        {
            if (ArchiveImporter.IsComplete(path))
            {
                ArchiveFile archive = ArchiveFormats.Open(path, context.Quiet());

                // Its last bytes may have come since the folder was listed.
                return file.IsJudged && FileStamp.Of(path) == file.Stamp ? Take(file, archive) : null;
            }
        }
        catch (PulseStatesException exception)
        {
            // A log that grows beside the data must not keep the wait from ending.
            file.IsStray = exception.ErrorId is "UnknownFormat" or "UnsupportedFormat";
            trouble = exception.Message;
        }

        if (now - file.Changed >= StallTime && !file.IsStray)
        {
            context.Warn($"{trouble} It will be read if that changes.");
        }

        return null;
    }

    /// <summary>Null for the companion of a file that is watched itself.</summary>
    private ArchiveFile? Take(WatchedFile file, ArchiveFile archive)
    {
        if (file.WasTaken)
        {
            const string Advice = "Merge-ClusterToa counts its pulses once. Raise -SettleTime to wait longer.";
            context.Warn($"{file.Stamp.Path}: changed after it had seemed complete, and is read again. {Advice}");
        }

        file.IsTaken = true;
        file.WasTaken = true;
        return archive.Path == file.Stamp.Path || !_files.ContainsKey(archive.Path) ? archive : null;
    }

    private IEnumerable<FileStamp> List()
    {
        IEnumerable<string> matches = paths.SelectMany(path => RecipePaths.Expand(Path.GetPathRoot(path)!, path));
        IEnumerable<string> files = matches.SelectMany(FilesOf).Where(MayBeData).Distinct();
        return files.Select(FileStamp.Of).Where(stamp => stamp.Size >= 0);
    }

    private bool MayBeData(string path)
    {
        bool isTemporary = TemporaryExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
        return !isTemporary && !aids.Contains(path);
    }

    private static IEnumerable<string> FilesOf(string path) =>
        Directory.Exists(path) ? Disk.FilesIn(path).Where(file => !Path.GetFileName(file).StartsWith('.')) : [path];

    private sealed record WatchedFile(FileStamp Stamp, double Changed)
    {
        public double Tried { get; set; } = Changed;

        /// <summary>Whether it has been opened since it settled.</summary>
        public bool IsJudged { get; set; }

        /// <summary>Whether it is in no known format.</summary>
        public bool IsStray { get; set; }

        public bool IsTaken { get; set; }

        /// <summary>In this state or an earlier one.</summary>
        public bool WasTaken { get; set; }
    }
}
