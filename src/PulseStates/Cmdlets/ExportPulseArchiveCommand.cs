using PulseStates.Core.Automation.Live;
using PulseStates.Core.Formats;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>
/// Writes an observation, a template, a mean profile or the profile of each state to fold-mode PSRFITS.
/// </summary>
/// <remarks>
/// <para>The file holds 16-bit samples, with each row's epoch and period. An observation keeps its own rows and
/// channels, and states their layout. Added noise is in the samples, and flagged cells have weight 0. Scintillation
/// is not divided out: the normalization belongs to the analysis.</para>
/// <para>A template keeps its channels and its polarization, and gives the same arrival times from the file.</para>
/// <para>Each file is written under a temporary name and then renamed, so that Ctrl+C or a full disk leaves no half
/// file. A file that the observation is read from is never replaced, not even with -Force.</para>
/// <para>A ClusterToa gives a row for each state, weighted so that the rows add up to the whole. A running one
/// replaces its own earlier file.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar | Remove-Rfi | Export-PulseArchive cleaned.ar -PassThru
/// </code>
/// Writes a night's files as one, with interference flagged.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -PulseCount 512 -ChannelCount 4 | Export-PulseArchive simulated/ -PulsesPerFile 128 -PassThru
/// </code>
/// Makes a folder, and writes four numbered files into it.
/// </example>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar | Get-PulseProfile | Export-PulseArchive mean.std
/// </code>
/// Saves the mean pulse, to be given as -Template with other nights' data.
/// </example>
[Cmdlet(VerbsData.Export, "PulseArchive", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPulseArchiveCommand : PulseCmdlet
{
    private const string Writable = "Give an observation, a template, a profile or a ClusterToa.";

    private readonly HashSet<string> _inputs = [];
    private readonly HashSet<string> _written = [];

    /// <summary>The files of each running result, which it writes again as it grows.</summary>
    private readonly Dictionary<object, ArchivePart[]> _running = [];
    private ArchiveNames _names = null!;
    private string? _folder;

    /// <summary>An observation, a template, a profile, or a result of Measure-ClusterToa or Merge-ClusterToa.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = null!;

    /// <summary>
    /// The file to write, with no wildcards. Further inputs get numbered names: out.ar, then out_0002.ar. In a folder
    /// (one that exists, or a name that ends in a slash) files are named after the pulsar and the date.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>Divides the rows among numbered files of this many: out_0001.ar, out_0002.ar and so on.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? PulsesPerFile { get; set; }

    /// <summary>
    /// Writes an observation's four Stokes parameters. A template or profile that has them always keeps them.
    /// </summary>
    [Parameter]
    public SwitchParameter Polarization { get; set; }

    /// <summary>Replaces files that exist.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Returns each file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private object? RunningId => (InputObject.BaseObject as ClusterToa)?.RunningId;

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        string target = ResolveLiteralPath(Path);
        _folder = Directory.Exists(target) || Path[^1] is '/' or '\\' ? target : null;
        _names = new ArchiveNames(target, _folder is not null);
    }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (InputObject.BaseObject is PulseObservation observation)
        {
            _inputs.UnionWith(observation.Files.Select(InputFile.Resolve));
        }

        Content content;
        try
        {
            content = ContentOf(InputObject.BaseObject);
        }
        catch (PulseStatesException exception)
        {
            WriteError(ErrorRecords.From(exception, InputObject));
            return;
        }

        ArchivePart[] files = FilesFor(content);
        if (files.Length > 0)
        {
            EmitEach(InputObject, context => Write(content, files, context));
        }
    }

    private protected override void Finish()
    {
        foreach (string path in _names.Leftovers())
        {
            Warn($"{path}: is left from an earlier export, and was not replaced.");
        }
    }

    private static void WarnOfLosses(ObservationHeader header, string path, RunContext context)
    {
        if (header.Period is null)
        {
            context.Warn($"{path}: will have no period, and PSRCHIVE needs one. Pass -Period to Import-PulseArchive.");
        }

        if (header is { EpochProblem: { } problem, Start: not null })
        {
            context.Warn($"{path}: will give no arrival times, because {problem}. Other programs will not know that.");
        }
    }

    private Content ContentOf(object input)
    {
        Content content = input switch
        {
            PulseObservation observation => Content.Of(observation, Polarization),
            PulseTemplate template => Content.Of(TemplateFile.RowOf(template), ".std", []),
            PulseProfile profile => Content.Of(TemplateFile.RowOf(profile), ".std", []),
            ClusterToa toa => Content.Of(toa),
            _ => throw new PulseStatesException(
                "InvalidSetting",
                $"A {input.GetType().Name} cannot be written as PSRFITS. {Writable}"),
        };
        if (Polarization && !content.Header.HasPolarization)
        {
            throw new PulseStatesException(
                "PolarizationRequired",
                $"This {input.GetType().Name} has total intensity only. "
                + "Leave out -Polarization, or make it with -Polarization from data that have four products.");
        }

        return content;
    }

    private ArchivePart[] FilesFor(Content content)
    {
        if (RunningId is not null && _running.TryGetValue(RunningId, out ArchivePart[]? earlier))
        {
            return earlier;
        }

        ArchivePart[] named = _names.Next(content.Header, PulsesPerFile, content.Extension);
        ArchivePart[] files = Array.FindAll(named, file => ShouldProcess(file.Path, "Write PSRFITS"));
        if (RunningId is not null)
        {
            _running[RunningId] = files;
        }

        return files;
    }

    private IEnumerable<FileInfo?> Write(Content content, ArchivePart[] files, RunContext context)
    {
        CreateFolder();
        Array.ForEach(files, file => CheckTarget(file.Path));
        WarnOfLosses(content.Header, files[0].Path, context);

        var writer = new PsrfitsWriter(content.Open(context), content.Header.HasPolarization, context);
        foreach (ArchivePart file in files)
        {
            void WriteRows(Stream stream) => writer.Write(stream, content.Commands, file.Rows);

            AtomicFile.Write(file.Path, MayReplace(file.Path), WriteRows);
            _written.Add(file.Path);
            yield return PassThru ? new FileInfo(file.Path) : null;
        }
    }

    private void CheckTarget(string path)
    {
        if (_inputs.Contains(InputFile.Resolve(path)))
        {
            const string Cause = "is one of the files that are being read, and is never replaced. Give another name.";
            throw new PulseStatesException("WriteFailed", Cause, path);
        }

        AtomicFile.CheckTarget(path, MayReplace(path));
    }

    private bool MayReplace(string path) => Force || (RunningId is not null && _written.Contains(path));

    private void CreateFolder()
    {
        try
        {
            if (_folder is not null)
            {
                Directory.CreateDirectory(_folder);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause = $"could not be made. {exception.Message}";
            throw new PulseStatesException("WriteFailed", cause, _folder, exception);
        }
    }

    /// <summary>What is written for one input. The header has polarization if the file is to.</summary>
    private sealed record Content(
        ObservationHeader Header, string Extension, string[] Commands, Func<RunContext, IPulseSource> Open)
    {
        public static Content Of(PulseObservation observation, bool polarization)
        {
            if (polarization)
            {
                Requirements.CheckPolarization(observation);
            }

            ObservationHeader header = observation.Header with { HasPolarization = polarization };
            return new Content(header, ".ar", observation.Commands, context => PreparedSource.Of(observation, context));
        }

        public static Content Of(ClusterToa toa)
        {
            MemorySource states = StateProfiles.Of(toa);
            ObservationHeader header = states.Header with { HasPolarization = false, RowLayout = RowLayout.Aligned };
            return Of(states with { Header = header }, ".ar", StateProfiles.Legend(toa));
        }

        public static Content Of(MemorySource rows, string extension, string[] commands) =>
            new(rows.Header, extension, commands, _ => rows);
    }
}
