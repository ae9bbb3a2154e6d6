using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Slurm;
using PulseStates.Hosting;

namespace PulseStates.Cmdlets;

/// <summary>Runs a recipe on a Slurm cluster, as a job array and a job that merges its results.</summary>
/// <remarks>
/// <para>Each observation is a task; with a model, each stretch of one. If the recipe has a model to train, a job does
/// that first. The output folder ends up as Invoke-PulsePipeline would leave it, with the scripts and logs under slurm.
/// The nodes must see the data, the output, this PowerShell and this module at the same paths.</para>
/// <para>A second call submits only what is neither done nor in the queue. Tasks beyond MaxArraySize go into further
/// arrays. -WhatIf shows the scripts, and works without Slurm. A setting given here outranks the recipe's.</para>
/// <para>Errors come at the end and end the script, as those of Invoke-PulsePipeline do.</para>
/// </remarks>
/// <example>
/// <code>
/// Set-Content cluster.yaml 'input: obs/*.ar', 'template: template.std', 'output: cluster'
/// Submit-PulsePipeline cluster.yaml -Partition short -Time 30 -Memory 2G -Concurrency 50 -WhatIf
/// </code>
/// Shows the scripts for tasks of up to 30 minutes and 2 GB, 50 at a time. Without -WhatIf they are submitted.
/// </example>
[Cmdlet(VerbsLifecycle.Submit, "PulsePipeline", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(PulsePipelineJob))]
public sealed class SubmitPulsePipelineCommand : RecipeCmdlet
{
    private SlurmOptions _options = null!;
    private Launcher _launcher = null!;

    /// <summary>The partition, or several parted by commas.</summary>
    [Parameter]
    public string? Partition { get; set; }

    /// <summary>The account to charge.</summary>
    [Parameter]
    public string? Account { get; set; }

    /// <summary>Each job's time limit: minutes, hours:minutes:seconds, days-hours, or a TimeSpan.</summary>
    [Parameter]
    public string? Time { get; set; }

    /// <summary>Each job's memory: megabytes, or with a unit, as in 4G or 4GB.</summary>
    [Parameter]
    public string? Memory { get; set; }

    /// <summary>The cores for each job.</summary>
    [Parameter]
    public int? CpuCount { get; set; }

    /// <summary>The most tasks that run at once, over all the arrays.</summary>
    [Parameter]
    public int? Concurrency { get; set; }

    /// <summary>With a model, about how many pulses each task times. The default is 65,536.</summary>
    [Parameter]
    public int? PulsesPerTask { get; set; }

    /// <summary>
    /// Returns when the jobs have ended, with an error for each task that failed. Ctrl+C ends the wait and leaves the
    /// jobs running.
    /// </summary>
    [Parameter]
    public SwitchParameter Wait { get; set; }

    /// <inheritdoc/>
    protected override void BeginProcessing()
    {
        _options = Settings.Bind<SlurmOptions>(this);
        string manifest = System.IO.Path.GetFullPath("../../PulseStates.psd1", GetType().Assembly.Location);
        _launcher = new Launcher(ThisShell(), manifest, AllowScript);
    }

    private protected override IEnumerable<object> Process(Recipe recipe, IRecipeShell shell, RunContext context)
    {
        if (_options.Faults().FirstOrDefault() is { } fault)
        {
            throw fault;
        }

        var submitter = new SlurmSubmitter(recipe, shell, _options, _launcher, Options, context);
        if (IsWhatIf)
        {
            (PulseStatesException[] errors, JobScript[] scripts) = submitter.Preview();
            Approve(Describe(recipe, scripts), context);
            return errors;
        }

        return Approve($"Submit {recipe.Path} to Slurm.", context) ? Submit(submitter, context) : [];
    }

    private static string Describe(Recipe recipe, JobScript[] scripts)
    {
        const string Order = "Each job also gets --dependency=afterany on those whose results it needs.";
        return scripts.Length == 0
            ? $"Submit nothing: all of {recipe.Path} is done or in the queue."
            : $"Submit {recipe.Path}. {Order}\n\n{string.Join<JobScript>('\n', scripts)}";
    }

    /// <summary>How to start it. As a .NET tool, PowerShell is a library that dotnet runs.</summary>
    private string[] ThisShell()
    {
        string program = Environment.ProcessPath!;
        string library = System.IO.Path.Combine((string)GetVariableValue("PSHOME"), "pwsh.dll");
        return System.IO.Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, library] : [program];
    }

    private IEnumerable<object> Submit(SlurmSubmitter submitter, RunContext context)
    {
        (PulseStatesException[] errors, Submission submission) = submitter.Submit();
        if (!Wait)
        {
            return [submission.Describe(hasEnded: false), .. errors];
        }

        context.Verbose($"Waiting for the jobs {string.Join(", ", submission.Jobs.Select(job => job.Id))}.");
        submission.Wait(context);
        return [submission.Describe(hasEnded: true), .. errors, .. submission.Failures()];
    }
}
