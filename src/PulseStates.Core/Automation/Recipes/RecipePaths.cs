using System.Text.RegularExpressions;
using PulseStates.Core.Storage;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>
/// Paths as recipes write them: relative to the recipe's folder, with either slash, ~ and the wildcards *, ? and [a-z].
/// </summary>
internal static partial class RecipePaths
{
    /// <summary>A backslash is a separator, unless a file has it in its name.</summary>
    public static string Full(string folder, string written) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(Normalize(folder, written), folder));

    /// <summary>The files and folders that a path means. A name that exists is taken as it is.</summary>
    public static string[] Expand(string folder, string written)
    {
        string path = Normalize(folder, written);
        string root = Path.GetPathRoot(path) ?? "";
        string[] found = [root.Length > 0 ? root : folder];
        foreach (string name in path[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            found = [.. found.Where(Directory.Exists).SelectMany(parent => Matches(parent, name))];
        }

        return [.. found.Select(match => Path.GetFullPath(match)).Order(StringComparer.Ordinal)];
    }

    public static bool IsUnder(string folder, string path)
    {
        string relative = Path.GetRelativePath(folder, path);
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    public static bool HasWildcard(string path) => path.AsSpan().ContainsAny("*?[");

    private static string Normalize(string folder, string written)
    {
        bool existsAsWritten = !OperatingSystem.IsWindows() && Path.Exists(Path.Combine(folder, written));
        string path = existsAsWritten ? written : written.Replace('\\', '/');
        bool isInHome = path == "~" || path.StartsWith("~/", StringComparison.Ordinal);
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile).Replace('\\', '/');
        return isInHome ? home + path[1..] : path;
    }

    /// <summary>As in PowerShell, a wildcard ignores letter case and hidden files.</summary>
    private static string[] Matches(string parent, string name)
    {
        if (Path.Exists(Path.Combine(parent, name)))
        {
            return [Path.Combine(parent, name)];
        }

        if (!HasWildcard(name))
        {
            return [];
        }

        Regex matcher = MatcherOf(name);
        bool IsMatch(string entry) => Path.GetFileName(entry) is [not '.', ..] own && matcher.IsMatch(own);
        return Array.FindAll(Disk.Read(parent, () => Directory.GetFileSystemEntries(parent)), IsMatch);
    }

    private static Regex MatcherOf(string wildcard)
    {
        const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;
        string pattern = WildcardPart().Replace(wildcard, part => part.Value switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', _, .., ']'] set => $"[{SetPart().Replace(set[1..^1], RangeOf)}]",
            var plain => Regex.Escape(plain),
        });
        return new Regex($@"\A{pattern}\z", Options);
    }

    /// <summary>A character of a set, or a range such as a-z in either order.</summary>
    private static string RangeOf(Match item)
    {
        int first = item.Value[0];
        int last = item.Value[^1];
        return Invariant($@"\u{Math.Min(first, last):x4}-\u{Math.Max(first, last):x4}");
    }

    [GeneratedRegex(@"\[[^\]]+\]|.")]
    private static partial Regex WildcardPart();

    [GeneratedRegex(".-.|.")]
    private static partial Regex SetPart();
}
