using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Slurm;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Runs a campaign from a YAML recipe: from a folder of days to toas.tim and a report.</summary>
/// <remarks>
/// <para>A recipe needs only an input. Its other keys are the settings of the cmdlets, which do the work;
/// docs/automation.md lists them. Paths are relative to the recipe's folder. It is checked before any work.</para>
/// <para>With train, the first run makes a template, trains a model and tests it on held-out days. Later runs keep
/// that model, since another would shift every arrival time; -Retrain asks for a new one.</para>
/// <para>Only new, changed and failed observations are timed, and their results are also written to the pipeline.
/// Import-PulseResult gives them all. A killed run resumes where it was, and a second run waits for the first.</para>
/// <para>A bad observation does not stop the others. Errors come when all is done, and the last one ends the script,
/// so that pwsh -File exits with 1. With -ErrorAction Continue, SilentlyContinue or Ignore the script goes on.</para>
/// </remarks>
/// <example>
/// <code>
/// Set-Content campaign.yaml 'input: obs/*.ar', 'train: true', 'output: campaign'
/// Invoke-PulsePipeline campaign.yaml
/// Get-Content campaign/toas.tim
/// </code>
/// Learns a template and a model from the days in obs, and times them. Run again, it times only new days.
/// </example>
/// <example>
/// <code>
/// Set-Content recipe.yaml 'input: obs/*.ar', 'template: template.std', 'clustering: { clusterCount: 3 }'
/// Invoke-PulsePipeline recipe.yaml
/// </code>
/// Runs the paper's method on each observation, and writes a report of each into results.
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "PulsePipeline", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ClusterToa), typeof(PulseToa))]
public sealed class InvokePulsePipelineCommand : RecipeCmdlet
{
    /// <summary>The plan.json of a Slurm submission. Its jobs pass this, and so can you, to repeat one.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Train))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Task))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Merge))]
    public string? Plan { get; set; }

    /// <summary>Does the work of the plan's training job.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Train))]
    public SwitchParameter Train { get; set; }

    /// <summary>The number of the plan's task to run, from 0.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Task))]
    public int Task { get; set; }

    /// <summary>Does the work of the plan's merge job.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Merge))]
    public SwitchParameter Merge { get; set; }

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        if (Plan is null)
        {
            base.ProcessRecord();
            return;
        }

        string path = ResolveLiteralPath(Plan);
        string job = ParameterSetName == nameof(Task) ? Invariant($"Run task {Task}") : ParameterSetName;
        if (ShouldProcess(path, job))
        {
            Work((shell, context) => RunJob(new SlurmWorker(path, shell, AllowScript, context)));
        }
    }

    private protected override IEnumerable<object> Process(Recipe recipe, IRecipeShell shell, RunContext context)
    {
        var run = new LocalRun(recipe, shell, Options, context);
        string description = $"Run {recipe.Path} into {recipe.Output}.";
        if (IsWhatIf)
        {
            RunPreview preview = run.Preview();
            Approve($"{description} {Describe(preview)}", context);
            return preview.Errors;
        }

        return Approve(description, context) ? run.Run() : [];
    }

    private static string Describe(RunPreview preview)
    {
        string training = preview.Training is null ? "" : $"{preview.Training} ";
        string list = string.Concat(preview.ToDo.Select(day => $"\n  {day.Observation.Label}: {day.Observation}"));
        return Invariant($"{training}Observations to time: {preview.ToDo.Length}.{list}");
    }

    private IEnumerable<object> RunJob(SlurmWorker worker) => ParameterSetName switch
    {
        nameof(Train) => worker.Train(),
        nameof(Merge) => worker.Merge(),
        _ => worker.RunTask(Task),
    };
}
