using System.Text.RegularExpressions;

namespace PulseStates.Core.Automation.Recipes;

/// <summary>Paths as recipes write them: relative to the recipe's folder, with either slash, ~ and the wildcards *, ? and [a-z].</summary>
internal static partial class RecipePaths
{
    /// <summary>A backslash is a separator, unless a file has it in its name.</summary>
    public static string Full(string folder, string written) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(Normalize(folder, written), folder));

    /// <summary>The files and folders that a path means. A name that exists is taken as it is, brackets and all.</summary>
    public static string[] Expand(string folder, string written)
    {
        string path = Normalize(folder, written), root = Path.GetPathRoot(path) ?? "";
        IEnumerable<string> found = [root.Length > 0 ? root : folder];
        foreach (string name in path[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            found = [.. found.Where(Directory.Exists).SelectMany(parent => Matches(parent, name))];
        }

        return [.. found.Select(match => Path.GetFullPath(match)).Order(StringComparer.Ordinal)];
    }

    public static bool IsUnder(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var relative && !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";

    private static string Normalize(string folder, string written)
    {
        string path = !OperatingSystem.IsWindows() && Path.Exists(Path.Combine(folder, written)) ? written : written.Replace('\\', '/');
        return path == "~" || path.StartsWith("~/", StringComparison.Ordinal)
            ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile).Replace('\\', '/') + path[1..]
            : path;
    }

    /// <summary>As in PowerShell, a wildcard ignores letter case and hidden files.</summary>
    private static string[] Matches(string parent, string name)
    {
        if (Path.Exists(Path.Combine(parent, name)))
        {
            return [Path.Combine(parent, name)];
        }

        if (name.AsSpan().IndexOfAny("*?[") < 0)
        {
            return [];
        }

        string pattern = WildcardPart().Replace(name, part => part.Value switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', _, .., ']'] set => $"[{SetPart().Replace(set[1..^1], item => Range(item.Value[0], item.Value[^1]))}]",
            var plain => Regex.Escape(plain),
        });
        var matcher = new Regex($@"\A{pattern}\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline);
        return Disk.Read(parent, () => Directory.GetFileSystemEntries(parent)
            .Where(entry => Path.GetFileName(entry) is [not '.', ..] own && matcher.IsMatch(own)).ToArray());
    }

    private static string Range(int first, int last) => Invariant($@"\u{Math.Min(first, last):x4}-\u{Math.Max(first, last):x4}");

    [GeneratedRegex(@"\[[^\]]+\]|.")]
    private static partial Regex WildcardPart();

    [GeneratedRegex(".-.|.")]
    private static partial Regex SetPart();
}
