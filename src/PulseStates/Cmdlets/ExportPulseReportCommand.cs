using System.Text;
using PulseStates.Core.Plotting.Report;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Writes one HTML page that shows how arrival times were made, step by step.</summary>
/// <remarks>
/// <para>Each step has its picture, a sentence on how to read it and its settings. The page also gives the warnings, the formal and
/// measured errors, and the commands that make the result again. It needs no network and no other file.</para>
/// <para>Of a sweep over k, the result with the least formal error is shown in detail. Several observations get a table and their
/// residuals, and the first six are shown step by step. Timing with a model keeps no pulses, so the start of such an observation is
/// read again for the pictures.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Invoke-ScintillationNormalization | Remove-Rfi |
///     Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..5) | Measure-ClusterToa | Export-PulseReport report.html
/// </code>
/// Runs the whole method and reports on it.
/// </example>
[Cmdlet(VerbsData.Export, "PulseReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPulseReportCommand : PictureCmdlet
{
    private readonly List<PulseToa> _toas = [];
    private string _target = "";

    /// <summary>The HTML file to write. It is taken literally, with no wildcards.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>Arrival times, from Measure-ClusterToa, Merge-ClusterToa or Measure-PulseToa.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PulseToa[] InputObject { get; set; } = [];

    /// <inheritdoc/>
    protected override void BeginProcessing() => _target = ResolveOutput(Path, Force);

    /// <inheritdoc/>
    protected override void ProcessRecord() => _toas.AddRange(InputObject);

    /// <inheritdoc/>
    protected override void EndProcessing() => Save(_target, _toas.Count, context => Encoding.UTF8.GetBytes(PulseReport.Render(_toas, context)));
}
