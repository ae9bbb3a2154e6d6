using System.Text.Json;
using PulseStates.Core.Formats;
using PulseStates.Core.StateModels;
using PulseStates.Core.StateModels.Timing;

namespace PulseStates.Core.Automation.Live;

/// <summary>A running merge on disk. It holds its model, so that nothing else is needed to read it years later.</summary>
internal static class CheckpointFile
{
    private const string FormatName = "PulseStates checkpoint", Invalid = "InvalidCheckpoint";
    private const int Version = 1;

    /// <summary>Keeps a second writer out, which would otherwise overwrite the first one's sums.</summary>
    public static IDisposable Lock(string path)
    {
        AtomicFile.CheckTarget(path, overwrite: true);
        return FileLock.TryTake(Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.lock"))
            ?? throw new PulseStatesException("CheckpointInUse", "is being written by another Merge-ClusterToa. Stop that one, or give another file.", path);
    }

    /// <param name="observations">[observation, run], with at least one run.</param>
    public static void Write(string path, ClusterToa[][] observations)
    {
        string sums = string.Join(",\n", observations.Select(runs => $"[\n{string.Join(",\n", runs.Select(SumsFile.Write))}]"));
        AtomicFile.WriteText(path, overwrite: true, Invariant($$"""
            {
            "format": "{{FormatName}}",
            "formatVersion": {{Version}},
            "model": {{ModelFile.ToText(observations[0][0].Model!)}},
            "observations": [{{sums}}]
            }

            """));
    }

    public static ClusterToa[][] Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new PulseStatesException("FileNotFound", "does not exist.", path);
        }

        Content content = StoredJson.Read<Content>(Disk.Read(path, () => File.ReadAllText(path)), FormatName, Version, Invalid, path);
        PulseStateModel model = ModelFile.Parse(content.Model.GetRawText(), path);
        return content.Observations.All(runs => runs is { Length: > 0 })
            ? [.. content.Observations.Select(runs => Array.ConvertAll(runs, run => SumsFile.Read(run.GetRawText(), model, path, new RunContext())))]
            : throw new PulseStatesException(Invalid, "is damaged: one of its observations has no sums.", path);
    }

    private sealed record Content(JsonElement Model, JsonElement[][] Observations);
}
