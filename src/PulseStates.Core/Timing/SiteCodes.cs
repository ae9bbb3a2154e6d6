namespace PulseStates.Core.Timing;

/// <summary>
/// tempo2's long site codes, which PINT knows too. One-character codes are read but never written: some mean other
/// telescopes in other programs.
/// </summary>
internal static class SiteCodes
{
    /// <summary>What a code that the user gives may look like.</summary>
    public const string Pattern = "^[A-Za-z0-9@][A-Za-z0-9_]{0,30}$";

    /// <summary>One-character codes that do not mean the same telescope in all programs.</summary>
    private const string Disputed = "6kmya";

    /// <summary>
    /// Each site's code, and then its names, TEMPO code and ITOA code, as <see cref="Plain"/> spells them.
    /// </summary>
    private static readonly string[] Sites =
    [
        "gbt greenbank nraogbt 1 gb",
        "gb140 a g1",
        "gb300 9 g3",
        "gb853 b g8",
        "ao arecibo aoutc 3",
        "pks parkes murriyang 7 pk",
        "jb jodrell jodrellbank lovell 8",
        "jbdfb jbodfb",
        "jbroach jboroach",
        "jbafb jboafb",
        "jb42 jb42ft",
        "jbm4 jodrellm4",
        "jbmk2 jbmkii h j2",
        "jbmk2roach jbmkiirch",
        "jbmk2dfb jbmkiidfb",
        "eff effelsberg g ef",
        "effix effelsbergasterix",
        "leap",
        "ncy nancay nrt f nc",
        "ncyobs nuppi w",
        "wsrt westerbork i ws we",
        "srt sardinia z sr",
        "gmrt ugmrt r gm",
        "ort ooty or",
        "vla jvla evla 6 vl",
        "meerkat m mk",
        "k7 kat7",
        "fast k fa",
        "chime y ch",
        "lofar t lf",
        "mwa u mw",
        "lwa1 x lw",
        "lwasv ls",
        "hobart hob 4 ho",
        "mo most molonglo utmost e",
        "atca narrabri",
        "tid43 dss43",
        "nanshan ns",
        "shao s sh",
        "hart hartebeesthoek",
        "wark30m warkworth30m",
        "wark12m warkworth12m",
        "ata hcro",
        "aro algonquin",
        "drao dr",
        "gs goldstone",
        "pv picoveleta v",
        "princeton 5 pr",
        "utr2",
        "grao",
        "iar1",
        "iar2",
    ];

    /// <summary>
    /// LOFAR's stations abroad, each with its other name. Either may end in the name of one antenna field.
    /// </summary>
    private static readonly string[] LofarStations =
    [
        "de601 eflfr", "de602 uwlfr", "de603 tblfr", "de604 polfr", "de605 julfr",
        "fr606 frlfr", "se607 onlfr", "uk608 uklfr", "de609 ndlfr", "fi609 filfr",
    ];

    private static readonly Dictionary<string, string> CodeOfName = Index();

    /// <summary>Null for a telescope that is not known here; a guess would give the wrong clock and place.</summary>
    public static string? Of(string telescope, string backend) =>
        Find(telescope) is { } site ? WithBackend(site, Plain(backend)) : null;

    public static bool IsDisputed(string telescope) => Plain(telescope) is [var code] && Disputed.Contains(code);

    private static string? Find(string telescope)
    {
        string name = Plain(telescope);
        if (CodeOfName.TryGetValue(name, out string? site))
        {
            return site;
        }

        // A LOFAR station is neither the array's core nor the dish that it stands beside.
        if (name.Contains("lofar", StringComparison.Ordinal))
        {
            string? station = CodeOfName.GetValueOrDefault(name.Replace("lofar", "", StringComparison.Ordinal));
            return station?.Contains("60", StringComparison.Ordinal) == true ? station : null;
        }

        // As in "Parkes 64m". Jodrell Bank has several telescopes, and a short code may start any name.
        string firstWord = Plain(telescope.Trim().Split(' ')[0]);
        bool isTelling = firstWord is "ao" or { Length: > 2 } and not "jodrell";
        return isTelling ? CodeOfName.GetValueOrDefault(firstWord) : null;
    }

    /// <summary>Some back ends have a clock file of their own, and so a code. "Jod" is the DFB.</summary>
    private static string WithBackend(string site, string backend)
    {
        bool Has(string part) => backend.Contains(part, StringComparison.Ordinal);
        return site switch
        {
            "jb" or "jbmk2" when Has("dfb") || backend == "jod" => site + "dfb",
            "jb" or "jbmk2" when Has("roach") => site + "roach",
            "jb" when Has("cobra") => "jb42",
            "jb" when Has("afb") => "jbafb",
            "ncy" when Has("nuppi") => "ncyobs",
            "eff" when Has("asterix") || Has("psrix") => "effix",
            _ => site,
        };
    }

    private static Dictionary<string, string> Index()
    {
        var codes = new Dictionary<string, string>();
        void Add(string site, string suffix)
        {
            string[] names = site.Split(' ');
            Array.ForEach(names, name => codes.Add(name + suffix, names[0] + suffix));
        }

        Array.ForEach(Sites, site => Add(site, ""));
        foreach (string field in (string[])["", "hba", "lba", "lbh"])
        {
            Array.ForEach(LofarStations, station => Add(station, field));
        }

        return codes;
    }

    /// <summary>Lower-case letters and digits alone.</summary>
    private static string Plain(string text) =>
        string.Concat(text.ToLowerInvariant().Replace('ç', 'c').Where(char.IsAsciiLetterOrDigit));
}
