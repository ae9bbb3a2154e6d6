using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Formats;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Slurm;

/// <summary>The sums that tasks leave of one observation's stretches, until a merge job has all of them.</summary>
internal sealed class StretchStore(OutputFolder output, string settings, ObservationEntry observation)
{
    /// <summary>Named after the files and the settings, so that sums of other data are never mixed in.</summary>
    public string Folder { get; } = Path.Combine(output.Stretches, $"{observation.Id}-{Disk.HashOfText(settings + observation.Hash())[..16]}");

    /// <summary>The stretches that are neither stored nor under way. Those of an earlier length stand, and the new ones fill their gaps.</summary>
    public (int First, int Count)[] Missing(int length, IEnumerable<(int First, int Count)> underWay)
    {
        var missing = new List<(int, int)>();
        Dictionary<int, int> known = Stored().Concat(underWay).DistinctBy(stretch => stretch.First).ToDictionary();
        for (int first = 0, count; first < observation.PulseCount; first += count)
        {
            if (!known.TryGetValue(first, out count))
            {
                int limit = known.Keys.Where(start => start > first).DefaultIfEmpty(observation.PulseCount).Min();
                count = (limit - first <= length ? limit : Stretches.End(first, length, limit)) - first;
                missing.Add((first, count));
            }
        }

        return [.. missing];
    }

    /// <param name="toa">Null for a stretch that is wholly flagged.</param>
    public void Save(int first, int count, ClusterToa? toa)
    {
        Disk.CreateFolder(Folder);
        AtomicFile.WriteText(PathOf(first, count), overwrite: true, toa is null ? "" : SumsFile.Write(toa));
    }

    /// <summary>Null unless the stored stretches cover every row.</summary>
    public ClusterToa[]? ReadAll(PulseStateModel model, RunContext context)
    {
        Dictionary<int, int> stored = Stored().DistinctBy(stretch => stretch.First).ToDictionary();
        var paths = new List<string>();
        int first = 0;
        for (; stored.TryGetValue(first, out int count); first += count)
        {
            paths.Add(PathOf(first, count));
        }

        return first < observation.PulseCount ? null :
        [
            .. from path in paths
               let text = Disk.Read(path, () => File.ReadAllText(path))
               where text.Length > 0
               select SumsFile.Read(text, model, path, context.Quiet()),
        ];
    }

    private string PathOf(int first, int count) => Path.Combine(Folder, Invariant($"{first}+{count}.json"));

    private IEnumerable<(int First, int Count)> Stored()
    {
        foreach (string path in Directory.Exists(Folder) ? Disk.Read(Folder, () => Directory.GetFiles(Folder, "*.json")).Order(StringComparer.Ordinal).ToArray() : [])
        {
            if (Path.GetFileNameWithoutExtension(path).Split('+') is [var from, var rows] && int.TryParse(from, out int first) && int.TryParse(rows, out int count) && count > 0)
            {
                yield return (first, count);
            }
        }
    }
}
