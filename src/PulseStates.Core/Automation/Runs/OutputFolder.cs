using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Runs;

/// <summary>The files of a recipe's output. Each is replaced whole, so a kill leaves either the old one or the new.</summary>
internal sealed class OutputFolder(string root)
{
    public const string TimName = "toas.tim", SummaryName = "summary.csv", RunName = "run.json";

    public string Records => Path.Combine(root, "records");

    public string Stretches => Path.Combine(Records, "stretches");

    public string Submissions => Path.Combine(root, "slurm");

    public string this[string name] => Path.Combine(root, name);

    public static string ReportName(string id) => id + ".html";

    /// <summary>Refuses to take over results that no recipe wrote.</summary>
    public void CheckOwned(bool force)
    {
        // The records' folder is made first and looked for last, so that a run which has just started is not mistaken.
        if (!force && Array.Find([this[TimName], this[SummaryName], this[RunName]], File.Exists) is { } foreign && !Directory.Exists(Records))
        {
            throw new PulseStatesException("FileExists", "has no records of a run beside it. Give another output folder, or pass -Force to replace it.", foreign);
        }
    }

    /// <summary>Makes the folder, and waits until no other run is using it.</summary>
    public IDisposable Lock(RunContext context)
    {
        Disk.CreateFolder(Records);
        return FileLock.Take(Path.Combine(Records, "lock"), $"{root}: another run is writing here. Waiting for it to end.", context);
    }

    /// <summary>Deletes what killed runs were writing. A Slurm task writes without the lock, so fresh files stay.</summary>
    public void RemoveLeftovers()
    {
        foreach (string path in Disk.Read(root, () => Directory.GetFiles(root, ".*.tmp").Concat(Directory.GetFiles(Records, ".*.tmp"))))
        {
            if (Guid.TryParseExact(Path.GetFileNameWithoutExtension(path)[1..], "N", out _) && DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > TimeSpan.FromMinutes(10))
            {
                Disk.Delete(path);
            }
        }
    }

    /// <summary>By id. A damaged record is left out, so that its observation is timed again.</summary>
    public Dictionary<string, ObservationRecord> ReadRecords(RunContext context)
    {
        var records = new Dictionary<string, ObservationRecord>();
        foreach (string path in Directory.Exists(Records) ? Disk.Read(Records, () => Directory.GetFiles(Records, "*.json")) : [])
        {
            try
            {
                ObservationRecord record = StoredJson.ReadRecord<ObservationRecord>(path, ObservationRecord.Format, 1);
                if (record.Observation.Id == Path.GetFileNameWithoutExtension(path))
                {
                    records[record.Observation.Id] = record;
                }
            }
            catch (PulseStatesException exception) when (exception.ErrorId == StoredJson.Damaged)
            {
                context.Warn($"{exception.Message} It is ignored.");
            }
        }

        return records;
    }

    public void Save(ObservationRecord record) => AtomicFile.WriteText(RecordPath(record.Observation.Id), true, StoredJson.WriteRecord(record, ObservationRecord.Format, 1));

    public void Forget(string id)
    {
        Disk.Delete(this[ReportName(id)]);
        Disk.Delete(RecordPath(id));
    }

    /// <summary>Empty if the file is not there.</summary>
    public string ReadText(string name) => Disk.Read(this[name], () => File.Exists(this[name]) ? File.ReadAllText(this[name]) : "");

    /// <summary>Leaves a file that would not change, so that its time tells make and rsync when it last did.</summary>
    public void WriteText(string name, string text)
    {
        if (ReadText(name) != text)
        {
            AtomicFile.WriteText(this[name], overwrite: true, text);
        }
    }

    private string RecordPath(string id) => Path.Combine(Records, id + ".json");
}
