using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Live;

/// <summary>Gathers complete files into segments: whole files that follow each other with no gap, so that one which comes late can still fill it.</summary>
internal sealed class SegmentPool(ImportOptions import, FollowOptions options, RunContext context)
{
    /// <summary>Short runs of files that may wait at once for more.</summary>
    private const int MostOpen = 16;

    private readonly ArchiveImporter _importer = new(import with { MaximumGap = 0 }, context);
    private readonly List<string> _files = [];

    /// <summary>The number of files at which a segment may next be full. Headers are read only then.</summary>
    private int _due = 1;

    /// <summary>Gives the segments that this file completes, and errors.</summary>
    public object[] Add(string path)
    {
        if (!_files.Contains(path))
        {
            _files.Add(path);
        }

        return _files.Count >= _due ? Take(all: false) : [];
    }

    /// <summary>Gives what is left, however short.</summary>
    public object[] Flush() => _files.Count > 0 ? Take(all: true) : [];

    /// <summary>The errors of files that never became whole, and what can be read of them.</summary>
    public object[] Salvage(IEnumerable<string> paths)
    {
        _files.AddRange(paths.Except(_files).ToArray());
        return Flush();
    }

    private object[] Take(bool all)
    {
        RunContext quiet = context.Quiet();
        ImportResult result = _importer.Import(_files, quiet);
        decimal? newest = result.Observations.Max(observation => observation.StartMjd);
        bool IsOver(PulseObservation run) => run.Header.EpochProblem is not null || (double?)((newest - run.StartMjd) * 86400) - run.Duration > import.MaximumGap;

        PulseObservation[] open = all ? [] : [.. result.Observations.Where(run => run.PulseCount < options.LengthOf(run) && !IsOver(run)).TakeLast(MostOpen)];
        PulseObservation[] done = [.. result.Observations.Except(open)];

        // Search-mode files that hold no whole turn yet wait for the next.
        ILookup<bool, PulseStatesException> waits = result.Errors.ToLookup(error => !all && error.ErrorId == "TooShort");
        HashSet<string?> kept = [.. open.SelectMany(run => run.Files)], gone = [.. done.SelectMany(run => run.Files), .. waits[false].Select(error => error.Path)];
        _files.RemoveAll(path => waits[true].Any() ? gone.Contains(path) : !kept.Contains(path));
        _due = _files.Count + Math.Max(1, open.Select(run => (int)((long)(options.LengthOf(run) - run.PulseCount) * run.Files.Length / run.PulseCount)).DefaultIfEmpty().Min());

        string[] skipped = [.. result.Observations.Take(1).SelectMany(run => run.SkippedFiles).Except(result.Errors.Select(error => error.Message))];
        foreach (string warning in done.SelectMany(run => run.Warnings).Union(skipped))
        {
            context.Warn(warning);
        }

        ILookup<bool, PulseStatesException> isStray = waits[false].ToLookup(error => error.ErrorId is "UnknownFormat" or "UnsupportedFormat" or "CalibratorFile");
        foreach (PulseStatesException stray in isStray[true])
        {
            context.Warn($"{stray.Message} It is left out.");
        }

        return [.. isStray[false], .. done.Select(run => run with { IsLive = true })];
    }
}
