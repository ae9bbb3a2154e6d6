using System.Diagnostics;
using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Live;

/// <summary>Follows folders while a back end writes into them. Times are seconds.</summary>
internal static class FolderFollower
{
    private const double ShortestPause = 0.2;

    /// <summary>A large folder on a slow disk is listed less often: the pause is this many listings long.</summary>
    private const double ListingsInPause = 4;

    /// <summary>Gives segments and errors as they come, until no data have changed for the idle time-out.</summary>
    /// <param name="paths">Folders, files and wildcards, in full.</param>
    public static IEnumerable<object> Follow(
        string[] paths, ImportOptions import, FollowOptions options, RunContext outer)
    {
        RunContext context = outer.Urgent();
        var watch = new FolderWatch(paths, [import.Template, import.Polyco, import.Ephemeris], options, context);
        var pool = new SegmentPool(import, options, context);
        WarnOfMissing(paths, context);

        var clock = Stopwatch.StartNew();
        int taken = 0;
        while (paths.Length > 0)
        {
            double now = clock.Elapsed.TotalSeconds;
            string[] ready = watch.Scan(now);
            double listing = ready.Length == 0 ? clock.Elapsed.TotalSeconds - now : 0;
            double idle = now - watch.LastChange;
            taken += ready.Length;
            if (ready.Length == 0 && !watch.IsSettling && idle >= options.IdleTimeout)
            {
                break;
            }

            bool hasObservationEnded = ready.Length == 0 && idle > import.MaximumGap;
            foreach (object item in hasObservationEnded ? pool.Flush() : ready.SelectMany(pool.Add))
            {
                yield return item;
            }

            double waited = Math.Min(1, idle / (options.IdleTimeout + ShortestPause));
            context.Progress(Invariant($"Waiting for data; {taken} files so far"), waited);
            context.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Max(ShortestPause, ListingsInPause * listing)));
        }

        foreach (object item in pool.Salvage(watch.Untaken))
        {
            yield return item;
        }

        if (taken == 0 && paths.Length > 0)
        {
            context.Warn(Invariant($"{paths[0]}: no complete data file came in {options.IdleTimeout} s."));
        }
    }

    private static void WarnOfMissing(string[] paths, RunContext context)
    {
        foreach (string path in paths.Where(path => !Path.Exists(path) && !RecipePaths.HasWildcard(path)))
        {
            context.Warn($"{path}: does not exist yet. Waiting for it.");
        }
    }
}
