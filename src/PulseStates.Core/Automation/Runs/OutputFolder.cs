using System.Text.RegularExpressions;
using PulseStates.Core.Formats;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Runs;

/// <summary>The files of a recipe's output. Each is replaced whole: a kill leaves the old one or the new.</summary>
internal sealed partial class OutputFolder(string root)
{
    public const string TimName = "toas.tim";
    public const string SummaryName = "summary.csv";
    public const string RunName = "run.json";
    public const string CampaignName = "campaign.html";
    public const string TemplateName = "template.std";
    public const string ModelName = "model.json";
    public const string PlotsName = "plots";
    public const string ArchivesName = "archives";

    /// <summary>Holds a digest of what campaign.html and the campaign's plots show.</summary>
    public const string DrawnName = "records/campaign.sha256";

    /// <summary>A Slurm task writes without the lock, so a younger temporary file may still be in use.</summary>
    private static readonly TimeSpan LeftoverAge = TimeSpan.FromMinutes(10);

    public string Records => this["records"];

    public string Stretches => Path.Combine(Records, "stretches");

    public string Submissions => this["slurm"];

    public string Models => this["models"];

    public string this[string name] => Path.Combine(root, name);

    public static string ReportName(string id) => id + ".html";

    /// <summary>Draws or exports one file. Its failure joins the errors, since the arrival times stand.</summary>
    public static void TryDraw(string path, List<PulseStatesException> errors, Action draw)
    {
        try
        {
            draw();
        }
        catch (PulseStatesException exception)
        {
            errors.Add(exception);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            string message = $"could not be drawn. {exception.Message}";
            errors.Add(new PulseStatesException("ReportFailed", message, path, exception));
        }
    }

    /// <summary>A path within the folder, as the indexer takes it.</summary>
    public string NameOf(string path) => Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Whether runs write this file or folder, so that a wildcard must not take it for data.</summary>
    public bool IsOwn(string path)
    {
        string? parent = Path.GetDirectoryName(path);
        string name = Path.GetFileName(path);
        if (parent == root)
        {
            bool isFile = name is TimName or SummaryName or RunName or TemplateName or ModelName;
            bool isFolder = name is PlotsName or "records" or "slurm" or "models";
            return isFile || isFolder || Path.GetExtension(name) == ".html";
        }

        // A user's own data may lie in a folder of this name, so exported archives are known by their names.
        bool isExported = parent == this[ArchivesName] && ExportedName().IsMatch(name);
        return path == root || parent == Records || parent == this[PlotsName] || isExported;
    }

    /// <summary>Refuses to take over results that no recipe wrote.</summary>
    public void CheckOwned(bool force)
    {
        // The records' folder is made first and looked for last, so that a run which has just started is not mistaken.
        string? foreign = Array.Find([this[TimName], this[SummaryName], this[RunName]], File.Exists);
        if (!force && foreign is not null && !Directory.Exists(Records))
        {
            const string Remedy = "Give another output folder, or pass -Force to replace it.";
            throw new PulseStatesException("FileExists", $"has no records of a run beside it. {Remedy}", foreign);
        }
    }

    /// <summary>Makes the folder, and waits until no other run is using it.</summary>
    public IDisposable Lock(RunContext context)
    {
        Disk.CreateFolder(Records);
        string warning = $"{root}: another run is writing here. Waiting for it to end.";
        return FileLock.Take(Path.Combine(Records, "lock"), warning, context);
    }

    /// <summary>Deletes what killed runs were writing.</summary>
    public void RemoveLeftovers()
    {
        string[] folders = [root, Records, this[PlotsName], this[ArchivesName], .. Disk.FoldersIn(Models)];
        foreach (string path in folders.SelectMany(folder => Disk.FilesIn(folder, ".*.tmp")))
        {
            bool isOurs = Guid.TryParseExact(Path.GetFileNameWithoutExtension(path)[1..], "N", out _);
            if (isOurs && DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > LeftoverAge)
            {
                Disk.Delete(path);
            }
        }
    }

    /// <summary>By id.</summary>
    public Dictionary<string, ObservationRecord> ReadRecords(RunContext context) => Disk.FilesIn(Records, "*.json")
        .Select(path => TryReadRecord(Path.GetFileNameWithoutExtension(path), context))
        .OfType<ObservationRecord>()
        .ToDictionary(record => record.Observation.Id);

    /// <summary>Null if there is none. A damaged record counts as none, so its observation is timed again.</summary>
    public ObservationRecord? TryReadRecord(string id, RunContext context)
    {
        try
        {
            ObservationRecord? record = File.Exists(RecordPath(id)) ? ObservationRecord.Read(RecordPath(id)) : null;
            return record?.Observation.Id == id ? record : null;
        }
        catch (PulseStatesException exception) when (exception.ErrorId == StoredJson.Damaged)
        {
            context.Warn($"{exception.Message} It is ignored.");
            return null;
        }
    }

    public void Save(ObservationRecord record) => record.Write(RecordPath(record.Observation.Id));

    public void Forget(ObservationRecord record)
    {
        DeleteProducts(record);
        Disk.Delete(this[ReportName(record.Observation.Id)]);
        Disk.Delete(RecordPath(record.Observation.Id));
    }

    /// <summary>Whatever a record says, only files of its own observation in plots and archives are deleted.</summary>
    public void DeleteProducts(ObservationRecord? record)
    {
        foreach (string name in record?.Products?.Files ?? [])
        {
            bool isOwn = name.Split('/', '\\') is [PlotsName or ArchivesName, var file]
                && file.StartsWith($"{record!.Observation.Id}-", StringComparison.Ordinal);
            if (isOwn && File.Exists(this[name]))
            {
                Disk.Delete(this[name]);
            }
        }
    }

    /// <summary>Empty if the file is not there.</summary>
    public string ReadText(string name) => File.Exists(this[name]) ? Disk.ReadText(this[name]) : "";

    /// <summary>Leaves a file that would not change, so that its time tells make and rsync when it last did.</summary>
    public void WriteText(string name, string text)
    {
        if (ReadText(name) != text)
        {
            AtomicFile.WriteText(this[name], overwrite: true, text);
        }
    }

    [GeneratedRegex("-[0-9a-f]{8}-(cleaned|profile|states)")]
    private static partial Regex ExportedName();

    private string RecordPath(string id) => Path.Combine(Records, id + ".json");
}
