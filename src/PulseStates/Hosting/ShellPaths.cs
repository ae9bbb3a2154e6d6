namespace PulseStates.Hosting;

/// <summary>Turns paths as they are typed, at the shell's location and on its drives, into file-system paths.</summary>
internal static class ShellPaths
{
    /// <summary>With no wildcards. The file need not exist.</summary>
    public static string Literal(SessionState session, string path)
    {
        string resolved = session.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        return provider.Name == "FileSystem"
            ? resolved
            : throw new PulseStatesException("InvalidSetting", "is not in the file system.", path);
    }

    /// <summary>A name that exists is taken as it is, brackets and all.</summary>
    public static string[] Matches(SessionState session, string path)
    {
        string literal = Literal(session, path);
        if (!WildcardPattern.ContainsWildcardCharacters(path) || Path.Exists(literal))
        {
            return [literal];
        }

        try
        {
            return [.. session.Path.GetResolvedProviderPathFromPSPath(path, out _).Order(StringComparer.Ordinal)];
        }
        catch (Exception exception) when (exception is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }

    /// <summary>The one file that a name or wildcard means.</summary>
    public static string One(SessionState session, string path)
    {
        string[] found = Matches(session, path);
        string tooMany = Invariant($"matches {found.Length} files, and one is needed.");
        return found.Length switch
        {
            1 => found[0],
            0 => throw new PulseStatesException("FileNotFound", "matches no file.", path),
            _ => throw new PulseStatesException("InvalidSetting", tooMany, path),
        };
    }
}
