using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>The sums that tasks leave of one observation's stretches, until a merge job has all of them.</summary>
internal sealed class StretchStore(string folder)
{
    /// <summary>Named after the files and the settings, so that sums of other data are never mixed in.</summary>
    public static string FolderOf(OutputFolder output, string settings, ObservationEntry observation) =>
        Path.Combine(output.Stretches, $"{observation.Id}-{Disk.HashOfText(settings + observation.Hash())[..16]}");

    /// <summary>
    /// The stretches that are neither stored nor under way. Those of another length stand, and new ones fill the gaps.
    /// </summary>
    public RowRange[] Missing(int rowCount, int length, IEnumerable<RowRange> underWay)
    {
        Dictionary<int, RowRange> known = ByFirstRow(Stored().Concat(underWay));
        var missing = new List<RowRange>();
        for (int first = 0; first < rowCount;)
        {
            if (!known.TryGetValue(first, out RowRange rows))
            {
                int limit = known.Keys.Where(start => start > first).DefaultIfEmpty(rowCount).Min();
                int end = limit - first <= length ? limit : Stretches.End(first, length, limit);
                rows = new RowRange(first, end - first);
                missing.Add(rows);
            }

            first = rows.End;
        }

        return [.. missing];
    }

    /// <param name="toa">Null for a stretch that is wholly flagged.</param>
    public void Save(RowRange rows, ClusterToa? toa)
    {
        Disk.CreateFolder(folder);
        AtomicFile.WriteText(PathOf(rows), overwrite: true, toa is null ? "" : SumsFile.Write(toa));
    }

    /// <summary>Null unless the stored stretches cover every row.</summary>
    public ClusterToa[]? ReadAll(int rowCount, PulseStateModel model, RunContext context)
    {
        Dictionary<int, RowRange> stored = ByFirstRow(Stored());
        var paths = new List<string>();
        int covered = 0;
        while (stored.TryGetValue(covered, out RowRange rows))
        {
            paths.Add(PathOf(rows));
            covered = rows.End;
        }

        return covered < rowCount ? null : [.. paths.Select(path => Read(path, model, context)).OfType<ClusterToa>()];
    }

    private static ClusterToa? Read(string path, PulseStateModel model, RunContext context)
    {
        string text = Disk.ReadText(path);
        return text.Length == 0 ? null : SumsFile.Read(text, model, path, context.Quiet());
    }

    private static Dictionary<int, RowRange> ByFirstRow(IEnumerable<RowRange> stretches) =>
        stretches.DistinctBy(rows => rows.First).ToDictionary(rows => rows.First);

    private string PathOf(RowRange rows) => Path.Combine(folder, Invariant($"{rows.First}+{rows.Count}.json"));

    private IEnumerable<RowRange> Stored() =>
        Disk.FilesIn(folder, "*.json").Select(RowsOf).Where(rows => rows.Count > 0);

    /// <summary>No rows if the file is not a stretch's.</summary>
    private static RowRange RowsOf(string path) =>
        Path.GetFileNameWithoutExtension(path).Split('+') is [var from, var rows]
        && int.TryParse(from, out int first)
        && int.TryParse(rows, out int count)
            ? new RowRange(first, count)
            : default;
}
