using PulseStates.Core.Automation.Live;
using PulseStates.Core.Formats;
using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Opens pulsar data files, and joins those that belong together into observations.</summary>
/// <remarks>
/// <para>The format is told from the content: fold- and search-mode PSRFITS, PSRCHIVE TIMER, SIGPROC filterbanks,
/// time series and ASCII stacks, PRESTO .dat with .inf, pdv -t text, NumPy .npy, and plain tables with a pulse in
/// each line. Search-mode data are dedispersed and then cut into single pulses, with -Polyco or -Period.</para>
/// <para>Files are sorted by time. Those of one pulsar and set-up that follow each other become one observation,
/// and no pulse counts twice. A bad file gives an error that names it, the others go on, and SkippedFiles lists
/// what was left out.</para>
/// <para>An observation holds no samples: later commands read them from the files, which must stay as they are.</para>
/// <para>With -Wait it follows a folder while a back end writes it, and gives segments of complete files for
/// Measure-ClusterToa -Model and Merge-ClusterToa. It ends on Ctrl+C, or after IdleTimeout.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std
/// </code>
/// Joins the files of a night into one observation, to be timed against a template.
/// </example>
/// <example>
/// <code>
/// Get-ChildItem obs -Filter *.ar | Import-PulseArchive | Select-Object Source, PulseCount, Period, Files
/// </code>
/// Takes files from the pipeline, and shows how they were grouped.
/// </example>
/// <example>
/// <code>
/// $mean = Import-PulseArchive obs/*.ar | Get-PulseProfile
/// Import-PulseArchive obs/*.ar -Template $mean | Select-Object Template, RowLayout
/// </code>
/// Takes a profile for the template, and shows which row layout was found.
/// </example>
[Cmdlet(VerbsData.Import, "PulseArchive", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(PulseObservation))]
public sealed class ImportPulseArchiveCommand : PulseCmdlet
{
    private readonly List<string> _paths = [];
    private readonly List<string> _named = [];
    private readonly List<string> _unmatched = [];
    private ImportOptions _options = null!;
    private ArchiveImporter? _importer;
    private bool _isRecipeStep;

    /// <summary>Files or folders, with wildcards. A folder stands for the files in it.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>Files or folders, exactly as written.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>
    /// The template: a file in any readable format, with any number of bins, channels and polarizations, or the
    /// result of New-PulseTemplate or Get-PulseProfile. By default one is made from the data.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Template { get; set; }

    /// <summary>The period at the telescope in seconds, for files that have none.</summary>
    [Parameter]
    public double? Period { get; set; }

    /// <summary>The dispersion measure in pc/cm³. It replaces the files' own.</summary>
    [Parameter]
    [Alias("DM")]
    public double? DispersionMeasure { get; set; }

    /// <summary>
    /// A TEMPO polyco.dat or a tempo2 predictor. Search-mode data are cut with it, and folded rows are realigned to
    /// it.
    /// </summary>
    [Parameter]
    [Alias("Predictor")]
    [ValidateNotNullOrEmpty]
    public string? Polyco { get; set; }

    /// <summary>
    /// A par file, for the pulsar's name and for a missing DM or period. Its period is barycentric, and gives no
    /// arrival times.
    /// </summary>
    [Parameter]
    [Alias("ParFile", "Par")]
    [ValidateNotNullOrEmpty]
    public string? Ephemeris { get; set; }

    /// <summary>
    /// The number of phase bins for search-mode data. By default the largest power of two, up to 1024, whose bins
    /// are no shorter than a sample.
    /// </summary>
    [Parameter]
    public int? BinCount { get; set; }

    /// <summary>
    /// The phase in turns at which search-mode data are cut into rows. By default 0, or a quiet phase if the pulse
    /// lies there.
    /// </summary>
    [Parameter]
    public double? StartPhase { get; set; }

    /// <summary>
    /// What the channels of a single-pulse row hold. Streamed: the same span of time, as from dspsr -s without -K.
    /// Aligned: the same rotation. By default the files' history and their first pulses decide.
    /// </summary>
    [Parameter]
    public RowLayout RowLayout { get; set; }

    /// <summary>
    /// What the polarization products are, in files that do not say, such as SIGPROC filterbanks.
    /// By default two are summed, and four are taken for Stokes parameters.
    /// </summary>
    [Parameter]
    public PolarizationType? PolarizationType { get; set; }

    /// <summary>Seconds without data after which a file starts a new observation. The default is 600.</summary>
    [Parameter]
    public double MaximumGap { get; set; } = ImportOptions.DefaultMaximumGap;

    /// <summary>Follows the folders or wildcards, and gives segments as their files become complete.</summary>
    [Parameter]
    [NotInRecipes]
    public SwitchParameter Wait { get; set; }

    /// <summary>
    /// With -Wait, the seconds without new data after which the command ends. The default is 600; Infinity waits
    /// for Ctrl+C.
    /// </summary>
    [Parameter]
    [NotInRecipes]
    [ValidateRange(0.0, double.PositiveInfinity)]
    public double IdleTimeout { get; set; } = new FollowOptions().IdleTimeout;

    /// <summary>
    /// With -Wait, the seconds for which a file must stay unchanged. The default is 1; give more than the writer's
    /// longest pause within a file.
    /// </summary>
    [Parameter]
    [NotInRecipes]
    [ValidateRange(0.0, 86400.0)]
    public double SettleTime { get; set; } = new FollowOptions().SettleTime;

    /// <summary>
    /// With -Wait, the fewest rows in a segment, which is made of whole files. By default 1,024 single pulses or 32
    /// sub-integrations.
    /// </summary>
    [Parameter]
    [NotInRecipes]
    [ValidateRange(1, int.MaxValue)]
    public int? SegmentLength { get; set; }

    private object? GivenTemplate => Template is PSObject wrapped ? wrapped.BaseObject : Template;

    /// <summary>Whether the template is one of the module's objects, and not a path.</summary>
    private bool IsTemplateInMemory => GivenTemplate?.GetType().Assembly == typeof(PulseTemplate).Assembly;

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        RefuseFollowSettingsWithoutWait();
        _options = Options();
        _isRecipeStep = IsRecipeStep;

        // A bad template or predictor ends the command, where a bad data file would not.
        PulseStatesException? fault = null;
        Run(null, context =>
        {
            try
            {
                _importer = new ArchiveImporter(_options, context);
            }
            catch (PulseStatesException exception)
            {
                fault = exception;
            }
        });
        if (fault is not null)
        {
            Refuse(fault);
        }
    }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        bool isLiteral = ParameterSetName == nameof(LiteralPath);
        foreach (string path in isLiteral ? LiteralPath : Path)
        {
            string[] found = isLiteral || Wait ? [ResolveLiteralPath(path)] : ResolveWildcards(path);
            if (found.Length == 0)
            {
                var error = new PulseStatesException("FileNotFound", "matches no file.", path);
                _unmatched.Add(error.Message);
                WriteError(ErrorRecords.From(error, null));
            }

            _paths.AddRange(found);
            _named.Add(isLiteral ? found[0] : path);
        }
    }

    private protected override void Finish()
    {
        // Piped paths were bound one at a time, so the recorded command lists them itself.
        string settings = CommandLine(nameof(Path), nameof(LiteralPath));
        string command = CommandText.Of(settings, [new(ParameterSetName, _named)]);
        EmitEach(null, context => Import(command, context));
    }

    /// <summary>Errors and observations, as they come.</summary>
    private IEnumerable<object> Import(string command, RunContext context)
    {
        IEnumerable<object> items = Wait
            ? FolderFollower.Follow([.. _paths], _options, Settings.Bind<FollowOptions>(this), context)
            : _importer!.Import(_paths, context).Items;
        foreach (object item in items)
        {
            yield return item is PulseObservation observation ? Complete(observation, command, context) : item;
        }
    }

    private PulseObservation Complete(PulseObservation observation, string command, RunContext context)
    {
        // Thousands of observations may share one long list, so it is copied only if it has to grow.
        string[] skipped = observation.SkippedFiles;
        if (_unmatched.Count > 0)
        {
            skipped = [.. _unmatched, .. skipped];
        }

        // A recipe settles the layout itself, and only of what it times. Live segments come with theirs settled.
        if (!_isRecipeStep && !observation.IsLive)
        {
            observation = RowLayouts.Decide(observation, RowLayout, context);
        }

        return observation with { Commands = [command], SkippedFiles = skipped };
    }

    private void RefuseFollowSettingsWithoutWait()
    {
        static bool IsForFollowing(string name) => typeof(FollowOptions).GetProperty(name) is not null;

        if (!Wait && MyInvocation.BoundParameters.Keys.FirstOrDefault(IsForFollowing) is { } stray)
        {
            string cause = $"-{stray} is for following a folder. Pass -Wait with it.";
            Refuse(new PulseStatesException("InvalidSetting", cause));
        }
    }

    private ImportOptions Options() => new()
    {
        Template = IsTemplateInMemory ? null : ResolveOne(TemplatePath()),
        TemplateContent = IsTemplateInMemory ? OrRefuse(TemplateInMemory) : null,
        Period = Period,
        DispersionMeasure = DispersionMeasure,
        Polyco = ResolveOne(Polyco),
        Ephemeris = ResolveOne(Ephemeris),
        BinCount = BinCount,
        StartPhase = StartPhase,
        RowLayout = RowLayout,
        PolarizationType = PolarizationType,
        MaximumGap = MaximumGap,
    };

    /// <summary>A FileInfo or a number is made text, as a string parameter would make it.</summary>
    private string? TemplatePath() => Template is null ? null : LanguagePrimitives.ConvertTo<string>(Template);

    private TemplateSource TemplateInMemory() => GivenTemplate switch
    {
        PulseTemplate template => template.Content with { Source = template.Source },
        PulseProfile profile => TemplateLoader.Of(profile) with { Source = profile.Source },
        _ => throw new PulseStatesException("InvalidTemplate", $"A {GivenTemplate!.GetType().Name} is no template. "
            + "Give a file, or the result of New-PulseTemplate or Get-PulseProfile."),
    };

    private string? ResolveOne(string? path) =>
        path is null ? null : OrRefuse(() => ShellPaths.One(SessionState, path));
}
