using System.Text;
using PulseStates.Core.Plotting.Report;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Writes one HTML page on a campaign of many days, or on how one arrival time was made.</summary>
/// <remarks>
/// <para>The report on several days opens with the answer: whether the model helped, by how much on held-out
/// days, and whether the errors are honest. That needs the result of Test-PulseStateModel; without it the
/// page says what the model promises. Offsets, errors, DMs, S/N, flagged fractions and shape deviations
/// follow against date, then the template, and a table of the days with the doubtful ones first.</para>
/// <para>One observation, and each of up to six, is shown step by step, with its pictures, settings and
/// warnings and the commands that make the result again. Of a sweep over k, the result with the least formal
/// error is shown in detail. Timing with a model keeps no pulses, so the start of such an observation is read
/// again.</para>
/// <para>The page needs no network and no other file.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-PulseArchive obs/*.ar -Template template.std | Invoke-ScintillationNormalization | Remove-Rfi |
///     Get-PulseFeature | Invoke-PulseClustering -ClusterCount (2..5) | Measure-ClusterToa |
///     Export-PulseReport report.html
/// </code>
/// Runs the whole method and reports on it.
/// </example>
/// <example>
/// <code>
/// New-PulseSimulation -DayCount 10 -PulseCount 100 -ChannelCount 1 | Measure-PulseToa |
///     Export-PulseReport days.html
/// </code>
/// Reports on ten days.
/// </example>
[Cmdlet(VerbsData.Export, "PulseReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPulseReportCommand : PictureCmdlet
{
    private readonly List<PulseToa> _toas = [];
    private PulseStateModelTest? _test;
    private string _target = "";

    /// <summary>The HTML file to write. It is taken literally, with no wildcards.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>
    /// Arrival times, from Measure-ClusterToa, Merge-ClusterToa, Measure-PulseToa or a recipe's run.
    /// </summary>
    [Parameter(ValueFromPipeline = true)]
    public PulseToa[] InputObject { get; set; } = [];

    /// <summary>
    /// The result of Test-PulseStateModel. It may also come down the pipeline, among the arrival times.
    /// </summary>
    [Parameter(ValueFromPipeline = true)]
    public PulseStateModelTest? Test { get; set; }

    /// <summary>The model or its file, for the stored results of a run, which do not carry theirs.</summary>
    [Parameter]
    [ModelOrPath]
    public PulseStateModel? Model { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing() => _target = ResolveOutput(Path, Force);

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        _toas.AddRange(InputObject?.OfType<PulseToa>() ?? []);
        if (Test is not null && _test is not null && !ReferenceEquals(Test, _test))
        {
            Refuse(new PulseStatesException("InvalidSetting", "A report takes one test, but several came."));
        }

        _test ??= Test;
    }

    private protected override void Finish()
    {
        var campaign = new Campaign(_toas) { Test = _test, Model = Model };
        int inputCount = _toas.Count + (_test is null ? 0 : 1);
        Save(_target, inputCount, context => Encoding.UTF8.GetBytes(PulseReport.Render(campaign, context)));
    }
}
