namespace PulseStates.Core.Timing;

/// <summary>tempo2's long site codes. One-character codes are never written: they mean other telescopes in other programs.</summary>
internal static class SiteCodes
{
    /// <summary>What a code that the user gives may look like.</summary>
    public const string Pattern = "^[A-Za-z0-9@][A-Za-z0-9_]{0,30}$";

    /// <summary>Null for a telescope that is not known here; a guess would give the wrong clock and place.</summary>
    public static string? Of(string telescope, string backend)
    {
        string name = Plain(telescope), firstWord = Plain(telescope.Trim().Split(' ')[0]);
        return Find(name, Plain(backend)) ?? (firstWord is "jodrell" or "lofar" ? null : Find(firstWord, Plain(backend)));
    }

    private static string? Find(string name, string backend) => name switch
    {
        "gbt" or "greenbank" or "nraogbt" => "gbt",
        "arecibo" or "ao" => "ao",
        "parkes" or "pks" or "murriyang" => "pks",
        "jodrell" or "jodrellbank" or "lovell" or "jb" => backend switch
        {
            _ when backend.Contains("dfb", StringComparison.Ordinal) => "jbdfb",
            _ when backend.Contains("roach", StringComparison.Ordinal) => "jbroach",
            _ when backend.Contains("cobra", StringComparison.Ordinal) => "jb42",
            _ => "jb",
        },
        "effelsberg" or "eff" => "eff",
        "nancay" or "nrt" or "ncy" => backend.Contains("nuppi", StringComparison.Ordinal) ? "ncyobs" : "ncy",
        "westerbork" or "wsrt" => "wsrt",
        "sardinia" or "srt" => "srt",
        "gmrt" or "ugmrt" => "gmrt",
        "vla" or "jvla" or "evla" => "vla",
        "lwa1" => "lwa1",
        "meerkat" or "fast" or "chime" or "lofar" or "mwa" or "ncyobs" or "jbdfb" or "jbroach" or "jb42" => name,
        _ => null,
    };

    private static string Plain(string text) =>
        string.Concat(text.Replace('ç', 'c').Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
