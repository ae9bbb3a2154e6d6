using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;
using PulseStates.Core.Automation.Slurm;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Runs the whole job from a YAML recipe, and writes toas.tim, summary.csv, run.json and a report for each observation.</summary>
/// <remarks>
/// <para>A recipe needs only an input. Its other keys are the settings of the cmdlets, which do the work; docs/automation.md lists them.
/// Paths are relative to the recipe's folder. The recipe is checked before any work starts.</para>
/// <para>Only new, changed and failed observations are timed, and their results are also written to the pipeline. A run that was
/// killed resumes where it was, and a second run on the same output waits for the first.</para>
/// <para>A bad observation does not stop the others. Errors come when all is done, and the last one ends the script, so that
/// pwsh -File exits with 1. With -ErrorAction Continue, SilentlyContinue or Ignore the script goes on.</para>
/// </remarks>
/// <example>
/// <code>
/// Set-Content recipe.yaml 'input: obs/*.ar', 'template: template.std', 'clustering: { clusterCount: 3 }', 'output: results'
/// Invoke-PulsePipeline recipe.yaml
/// Get-Content results/toas.tim
/// </code>
/// Times every observation in obs. Run again, it times only those that have been added or changed.
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "PulsePipeline", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ClusterToa), typeof(PulseToa))]
public sealed class InvokePulsePipelineCommand : RecipeCmdlet
{
    /// <summary>The plan.json of a Slurm submission. Its job scripts pass this, and so can you, to repeat a job by hand.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Task))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Merge))]
    public string? Plan { get; set; }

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
        }
        else if (ResolveLiteralPath(Plan) is var path && ShouldProcess(path, Merge ? "Merge" : Invariant($"Run task {Task}")))
        {
            Work((shell, context) => Merge ? SlurmWorker.Merge(SlurmPlan.Read(path), shell, AllowScript, context) : SlurmWorker.RunTask(SlurmPlan.Read(path), Task, shell, AllowScript, context));
        }
    }

    private protected override IEnumerable<object> Process(Recipe recipe, IRecipeShell shell, RunContext context)
    {
        string description = $"Run {recipe.Path} into {recipe.Output}.";
        if (IsWhatIf)
        {
            InputSurvey survey = LocalRun.Preview(recipe, shell, Force, context);
            Approve(
                Invariant($"{description} Observations to time: {survey.Observations.Length}.")
                    + string.Concat(survey.Observations.Select(found => Invariant($"\n  {found.Observation.Label}: {found.Observation}"))),
                context);
            return survey.Errors;
        }

        return Approve(description, context) ? LocalRun.Run(recipe, shell, Force, context) : [];
    }
}
