using PulseStates.Core.Timing;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Writes arrival times as a tempo2 .tim file (FORMAT 1), for tempo2, PINT and TEMPO.</summary>
/// <remarks>
/// <para>Each line holds the name, frequency, site MJD, Error and tempo2 site code, the flags that pat writes for the
/// IPTA, and -errkind and -weighting. A wideband arrival time adds -pp_dm and -pp_dme, and one from a model -shapedev.
/// Names get the prefix toa_ and lose any character that a timing program could misread.</para>
/// <para>PINT takes -pp_dm on all lines or on none, so lines of the other kind than the file's are made to fit it, with
/// a warning. -Append closes a TIME, JUMP, EFAC or like command that would act on the new lines, and says so.</para>
/// <para>An arrival time with no usable epoch, frequency or site gives an error, and the others are written. One that
/// the file already holds is not written again, and of running ones from Merge-ClusterToa only the last is. The file is
/// replaced whole or not at all.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Measure-PulseToa | Export-PulseToa toas.tim -Append
/// </code>
/// Adds tonight's arrival time to a file, which is made if it does not exist.
/// </example>
[Cmdlet(VerbsData.Export, "PulseToa", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPulseToaCommand : PulseCmdlet
{
    private readonly OrderedDictionary<object, string> _lines = [];
    private string _path = "";

    /// <summary>The arrival times, from Measure-PulseToa, Measure-ClusterToa or Merge-ClusterToa.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PulseToa[] InputObject { get; set; } = [];

    /// <summary>The file to write, exactly as written.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>Adds to the file and keeps what is there.</summary>
    [Parameter]
    public SwitchParameter Append { get; set; }

    /// <summary>
    /// The tempo2 site code, for a telescope that the module does not know or the file does not name.
    /// </summary>
    [Parameter]
    [ValidatePattern(SiteCodes.Pattern)]
    public string? Site { get; set; }

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Gives the file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => _path = ResolveOutput(Path, Force || Append);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (PulseToa toa in InputObject)
        {
            try
            {
                _lines[toa.RunningId ?? new object()] = TimLine.Of(toa, Site, Warn);
                if (toa.Template is null)
                {
                    Warn($"{toa.Name}: {ConventionalTimer.NoTemplate}");
                }
            }
            catch (PulseStatesException exception)
            {
                WriteError(ErrorRecords.From(exception, toa));
            }
        }
    }

    private protected override void Finish()
    {
        if (_lines.Count == 0)
        {
            Warn($"{_path}: there is no arrival time to write, so the file is as it was.");
        }
        else if (ShouldProcess(_path, Invariant($"{(Append ? "Append" : "Write")} {_lines.Count} arrival times")))
        {
            Emit(_path, Write);
        }
    }

    private FileInfo? Write(RunContext context)
    {
        if (Append)
        {
            TimFile.Append(_path, _lines.Values, context);
        }
        else
        {
            TimFile.Write(_path, _lines.Values, Force, context);
        }

        return PassThru ? new FileInfo(_path) : null;
    }
}
