using System.Text.Json;
using PulseStates.Core.Formats;
using PulseStates.Core.StateModels;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Live;

/// <summary>A running merge on disk. It holds its model, so nothing else is needed to read it years later.</summary>
internal static class CheckpointFile
{
    private const string FormatName = "PulseStates checkpoint";
    private const string Invalid = "InvalidCheckpoint";
    private const int Version = 1;

    /// <summary>Keeps a second writer out, which would otherwise overwrite the first one's sums.</summary>
    public static IDisposable Lock(string path)
    {
        const string InUse = "is being written by another Merge-ClusterToa. Stop that one, or give another file.";
        AtomicFile.CheckTarget(path, overwrite: true);
        string lockPath = Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.lock");
        return FileLock.TryTake(lockPath) ?? throw new PulseStatesException("CheckpointInUse", InUse, path);
    }

    /// <param name="observations">[observation][run], with at least one run.</param>
    public static void Write(string path, ClusterToa[][] observations)
    {
        static string ListOf(ClusterToa[] runs) => $"[\n{string.Join(",\n", runs.Select(SumsFile.Write))}]";
        AtomicFile.WriteText(path, overwrite: true, Invariant($$"""
            {
            "format": "{{FormatName}}",
            "formatVersion": {{Version}},
            "model": {{ModelFile.ToText(observations[0][0].Model!)}},
            "observations": [{{string.Join(",\n", observations.Select(ListOf))}}]
            }

            """));
    }

    public static ClusterToa[][] Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new PulseStatesException("FileNotFound", "does not exist.", path);
        }

        Content content = StoredJson.Read<Content>(Disk.ReadText(path), FormatName, Version, Invalid, path);
        PulseStateModel model = ModelFile.Parse(content.Model.GetRawText(), path);
        if (content.Observations.Any(runs => runs is null or []))
        {
            throw new PulseStatesException(Invalid, "is damaged: one of its observations has no sums.", path);
        }

        ClusterToa ReadRun(JsonElement run) => SumsFile.Read(run.GetRawText(), model, path, new RunContext());
        return Array.ConvertAll(content.Observations, runs => Array.ConvertAll(runs, ReadRun));
    }

    private sealed record Content(JsonElement Model, JsonElement[][] Observations);
}
