using System.Diagnostics;
using PulseStates.Core.Formats;

namespace PulseStates.Core.Automation.Live;

/// <summary>Follows folders while a back end writes into them.</summary>
internal static class FolderFollower
{
    private const double ShortestPause = 0.2;

    /// <summary>Gives segments and errors as they come, until no data have changed for the idle time-out.</summary>
    /// <param name="paths">Folders, files and wildcards, in full.</param>
    public static IEnumerable<object> Follow(string[] paths, ImportOptions import, FollowOptions options, RunContext context)
    {
        context = context.Urgent();
        var watch = new FolderWatch(paths, [import.Template, import.Polyco, import.Ephemeris], options, context);
        var pool = new SegmentPool(import, options, context);
        foreach (string path in paths.Where(path => !Path.Exists(path) && path.AsSpan().IndexOfAny("*?[") < 0))
        {
            context.Warn($"{path}: does not exist yet. Waiting for it.");
        }

        var clock = Stopwatch.StartNew();
        for (int taken = 0; paths.Length > 0;)
        {
            double now = clock.Elapsed.TotalSeconds;
            string[] ready = watch.Scan(now);

            // A large folder on a slow disk is listed less often.
            double pause = Math.Max(ShortestPause, ready.Length == 0 ? 4 * (clock.Elapsed.TotalSeconds - now) : 0), idle = now - watch.LastChange;
            taken += ready.Length;
            bool hasEnded = ready.Length == 0 && !watch.IsSettling && idle >= options.IdleTimeout;
            IEnumerable<object> items = hasEnded ? pool.Salvage(watch.Untaken) : ready.Length == 0 && idle > import.MaximumGap ? pool.Flush() : ready.SelectMany(pool.Add);
            foreach (object item in items)
            {
                yield return item;
            }

            if (hasEnded)
            {
                if (taken == 0)
                {
                    context.Warn(Invariant($"{paths[0]}: no complete data file came in {options.IdleTimeout} s."));
                }

                yield break;
            }

            context.Progress(Invariant($"Waiting for data; {taken} files so far"), Math.Min(1, idle / (options.IdleTimeout + ShortestPause)));
            context.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause));
        }
    }
}
