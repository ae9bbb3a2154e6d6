using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;

namespace PulseStates.Core.Automation.Live;

/// <summary>
/// Gathers complete files into segments: whole files that follow each other with no gap, so that one which comes late
/// can still fill it.
/// </summary>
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

    private static bool IsStray(PulseStatesException error) =>
        error.ErrorId is "UnknownFormat" or "UnsupportedFormat" or "CalibratorFile";

    private object[] Take(bool all)
    {
        ImportResult result = _importer.Import(_files, context.Quiet());
        PulseObservation[] open = all ? [] : StillOpen(result.Observations);
        PulseObservation[] done = [.. result.Observations.Except(open)];

        // Search-mode files that hold no whole turn yet wait for the next.
        PulseStatesException[] errors = Array.FindAll(result.Errors, error => all || error.ErrorId != "TooShort");
        DropFiles(open, done, errors, areSomeTooShort: errors.Length < result.Errors.Length);
        _due = _files.Count + Math.Max(1, open.Select(FilesToFill).DefaultIfEmpty().Min());

        Warn(result, done, errors);
        return [.. errors.Where(error => !IsStray(error)), .. done.Select(Segment)];
    }

    /// <summary>The runs that are too short for a segment, and that a later file may still continue.</summary>
    private PulseObservation[] StillOpen(PulseObservation[] runs)
    {
        decimal? newestStart = runs.Max(run => run.StartMjd);
        bool CanGrow(PulseObservation run)
        {
            double? gapSeconds = (double?)(newestStart - run.StartMjd) * Epoch.SecondsPerDay - run.Duration;
            return run.Header.EpochProblem is null && !(gapSeconds > import.MaximumGap);
        }

        return [.. runs.Where(run => run.PulseCount < options.LengthOf(run) && CanGrow(run)).TakeLast(MostOpen)];
    }

    private int FilesToFill(PulseObservation run)
    {
        long missingRows = options.LengthOf(run) - run.PulseCount;
        return (int)(missingRows * run.Files.Length / run.PulseCount);
    }

    /// <summary>The error of files that are too short names only the first, so then all in doubt stay.</summary>
    private void DropFiles(
        PulseObservation[] open, PulseObservation[] done, PulseStatesException[] errors, bool areSomeTooShort)
    {
        HashSet<string?> kept = [.. open.SelectMany(run => run.Files)];
        HashSet<string?> finished = [.. done.SelectMany(run => run.Files), .. errors.Select(error => error.Path)];
        _files.RemoveAll(path => areSomeTooShort ? finished.Contains(path) : !kept.Contains(path));
    }

    private void Warn(ImportResult result, PulseObservation[] done, PulseStatesException[] errors)
    {
        // Every observation lists the same skipped files, and the errors are among them.
        string[] listed = result.Observations.FirstOrDefault()?.SkippedFiles ?? [];
        IEnumerable<string> skipped = listed.Except(result.Errors.Select(error => error.Message));
        IEnumerable<string> strays = errors.Where(IsStray).Select(stray => $"{stray.Message} It is left out.");
        foreach (string warning in done.SelectMany(run => run.Warnings).Concat(skipped).Concat(strays))
        {
            context.Warn(warning);
        }
    }

    private PulseObservation Segment(PulseObservation run) =>
        RowLayouts.Decide(run, import.RowLayout, context) with { IsLive = true };
}
