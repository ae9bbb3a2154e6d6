using PulseStates.Core.Automation.Runs;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Gives the stored results of a recipe's run as objects, without timing anything.</summary>
/// <remarks>
/// <para>They are the results in the run's summary.csv, with every figure and every digit. The data need not exist any
/// more. They hold no pulses and no profiles, so they can be exported and drawn as a campaign, but not merged.</para>
/// </remarks>
/// <example>
/// <code>
/// Set-Content stored.yaml 'input: obs/*.ar', 'template: template.std', 'clustering: false', 'output: stored'
/// $null = Invoke-PulsePipeline stored.yaml
/// Import-PulseResult stored | Where-Object SignalToNoise -gt 20 | Export-PulseToa bright.tim
/// </code>
/// Writes the bright days of a finished run to a .tim file of their own.
/// </example>
[Cmdlet(VerbsData.Import, "PulseResult", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ClusterToa), typeof(PulseToa), typeof(PulseStateModelTest))]
public sealed class ImportPulseResultCommand : PulseCmdlet
{
    /// <summary>Output folders or recipes, with wildcards. The default is results.</summary>
    [Parameter(Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Path { get; set; } = ["results"];

    /// <summary>Output folders or recipes, exactly as written.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>Gives the test of the trained model on its held-out days, in place of the arrival times.</summary>
    [Parameter]
    public SwitchParameter ModelTest { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        bool isLiteral = ParameterSetName == nameof(LiteralPath);
        foreach (string path in isLiteral ? LiteralPath.Select(ResolveLiteralPath) : Path.SelectMany(ResolveOrKeep))
        {
            EmitEach(path, context => Read(new StoredRun(path), context));
        }
    }

    private IEnumerable<object> Read(StoredRun run, RunContext context) =>
        ModelTest ? [run.Test()] : run.Results(context);
}
