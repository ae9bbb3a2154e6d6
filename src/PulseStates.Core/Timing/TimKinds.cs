namespace PulseStates.Core.Timing;

/// <summary>
/// PINT refuses a file in which only some arrival times have -pp_dm. So a file is wideband or narrowband, and new lines
/// of the other kind are made to fit it, with all their numbers kept. Lines that it already holds never change.
/// </summary>
internal static class TimKinds
{
    /// <summary>In pc/cm³: an error so large that the DM beside it has no weight in any fit.</summary>
    private const string NoWeight = "9999";

    /// <summary>
    /// The new lines as they can stand beside the old. A new file is of the kind of most of its lines.
    /// </summary>
    public static string[] Match(string path, IReadOnlyList<string> old, string[] added, RunContext context)
    {
        int oldWideband = old.Count(IsWideband);
        if (oldWideband > 0 && oldWideband < old.Count)
        {
            context.Warn($"{path}: already mixes arrival times with and without -pp_dm, which PINT refuses.");
        }

        IReadOnlyList<string> deciding = old.Count > 0 ? old : added;
        string[] wideband = [.. deciding.Where(IsWideband)];
        return 2 * wideband.Length > deciding.Count
            ? AsWideband(path, added, DispersionMeasure(wideband[^1])!, context)
            : AsNarrowband(path, added, context);
    }

    private static string[] AsWideband(string path, string[] lines, string standIn, RunContext context)
    {
        int count = lines.Count(line => !IsWideband(line));
        if (count > 0)
        {
            context.Warn(Invariant($"{path}: is wideband, and PINT needs -pp_dm on every line. {count} narrowband ")
                + $"arrival time(s) get another line's, with -pp_dme {NoWeight} so that it has no weight, "
                + "and the flag -wb_fit none.");
        }

        string flags = $" -pp_dm {standIn} -pp_dme {NoWeight} -wb_fit none";
        return Array.ConvertAll(lines, line => IsWideband(line) ? line : line + flags);
    }

    private static string[] AsNarrowband(string path, string[] lines, RunContext context)
    {
        int count = lines.Count(IsWideband);
        if (count > 0)
        {
            context.Warn(Invariant($"{path}: is narrowband, and PINT takes -pp_dm on all lines or on none. {count} ")
                + "wideband arrival time(s) keep their DM as -wb_dm and -wb_dme, which PINT does not fit. "
                + "Write them to a file of their own to fit it.");
        }

        return Array.ConvertAll(lines, line => line.Replace(" -pp_dm", " -wb_dm", StringComparison.Ordinal));
    }

    private static bool IsWideband(string line) => DispersionMeasure(line) is not null;

    private static string? DispersionMeasure(string line) =>
        TimLine.Fields(line).SkipWhile(field => field != "-pp_dm").ElementAtOrDefault(1);
}
