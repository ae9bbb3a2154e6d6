using PulseStates.Core.Automation.Live;
using PulseStates.Core.Formats;
using PulseStates.Core.Formats.Input;
using PulseStates.Core.Reduction;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Writes an observation, a mean profile as a template, or the profile of each state to fold-mode PSRFITS.</summary>
/// <remarks>
/// <para>The file holds total intensity in 16 bits, with each row's epoch and period. Added noise is in the samples, and flagged
/// cells have weight 0. Scintillation is not divided out: the normalization belongs to the analysis.</para>
/// <para>Each file is written under a temporary name and then renamed, so that Ctrl+C or a full disk leaves no half file.
/// A file that the observation is read from is never replaced, not even with -Force.</para>
/// <para>A ClusterToa gives a row for each state, weighted so that the rows add up to the whole. A running one replaces its own earlier file.</para>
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
    private readonly HashSet<string> _inputs = [];
    private readonly HashSet<string> _written = [];
    private readonly Dictionary<object, (string Path, Range Rows)[]> _running = [];
    private ArchiveNames _names = null!;
    private string? _folder;

    /// <summary>An observation, a profile from Get-PulseProfile, or a result of Measure-ClusterToa or Merge-ClusterToa.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = null!;

    /// <summary>
    /// The file to write, with no wildcards. Further inputs get numbered names: out.ar, then out_0002.ar. In a folder (one that exists,
    /// or a name that ends in a slash) files are named after the pulsar and the date.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>Divides the rows among numbered files of this many: out_0001.ar, out_0002.ar and so on.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? PulsesPerFile { get; set; }

    /// <summary>Replaces files that exist.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Returns each file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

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
        switch (InputObject.BaseObject)
        {
            case PulseObservation observation:
                _inputs.UnionWith(observation.Files.Select(InputFile.Resolve));
                Export(observation.Header, ".ar", observation.Commands, context => PreparedSource.Of(observation, context));
                break;
            case PulseProfile profile:
                MemorySource source = MemorySource.Of(profile);
                Export(source.Header, ".std", [], _ => source);
                break;
            case ClusterToa toa:
                MemorySource states = StateProfiles.Of(toa);
                Export(states.Header, ".ar", StateProfiles.Legend(toa), _ => states, toa.RunningId);
                break;
            default:
                WriteError(ErrorRecords.From(
                    new PulseStatesException("InvalidSetting", $"A {InputObject.BaseObject.GetType().Name} cannot be written as PSRFITS. Give an observation, a profile or a ClusterToa."),
                    InputObject));
                break;
        }
    }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        foreach (string path in _names.Leftovers())
        {
            WriteWarning($"{path}: is left from an earlier export, and was not replaced.");
        }
    }

    private void Export(ObservationHeader header, string extension, string[] commands, Func<RunContext, IPulseSource> open, object? runningId = null)
    {
        (string Path, Range Rows)[] files = (runningId is null ? null : _running.GetValueOrDefault(runningId))
            ?? [.. _names.Next(header, PulsesPerFile, extension).Where(file => ShouldProcess(file.Path, "Write PSRFITS"))];
        if (runningId is not null)
        {
            _running[runningId] = files;
        }

        if (files.Length > 0)
        {
            EmitEach(InputObject, context => Write(files, header, commands, open, context));
        }
    }

    private IEnumerable<FileInfo?> Write((string Path, Range Rows)[] files, ObservationHeader header, string[] commands, Func<RunContext, IPulseSource> open, RunContext context)
    {
        CreateFolder();
        foreach ((string path, _) in files)
        {
            if (_inputs.Contains(InputFile.Resolve(path)))
            {
                throw new PulseStatesException("WriteFailed", "is one of the files that are being read, and is never replaced. Give another name.", path);
            }

            AtomicFile.CheckTarget(path, MayReplace(path));
        }

        if (header.Period is null)
        {
            context.Warn($"{files[0].Path}: will have no period, and PSRCHIVE needs one. Pass -Period to Import-PulseArchive.");
        }

        if (header is { EpochProblem: { } problem, Start: not null })
        {
            context.Warn($"{files[0].Path}: will give no arrival times, because {problem}. Other programs will not know that.");
        }

        IPulseSource source = open(context);
        foreach ((string path, Range rows) in files)
        {
            AtomicFile.Write(path, MayReplace(path), stream => PsrfitsWriter.Write(stream, source, context, commands, rows));
            _written.Add(path);
            yield return PassThru ? new FileInfo(path) : null;
        }
    }

    private bool MayReplace(string path) => Force || (InputObject.BaseObject is ClusterToa { RunningId: not null } && _written.Contains(path));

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
            throw new PulseStatesException("WriteFailed", $"could not be made. {exception.Message}", _folder, exception);
        }
    }
}
