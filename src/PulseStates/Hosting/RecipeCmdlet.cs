using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Hosting;

/// <summary>The base of the cmdlets that run recipes unattended: all the work is done first, and then any failure ends the script.</summary>
public abstract class RecipeCmdlet : PulseCmdlet
{
    private readonly List<PulseStatesException> _errors = [];
    private PulseStatesException? _refusal;

    private protected RecipeCmdlet()
    {
    }

    /// <summary>The recipes, with wildcards.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>The recipes, exactly as written.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>Times every observation again, and replaces a toas.tim that no recipe wrote.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Lets a recipe run the PowerShell code in its scriptBlock key. Without it a recipe is only data.</summary>
    [Parameter]
    public SwitchParameter AllowScript { get; set; }

    /// <summary>Whether this call only says what it would do.</summary>
    private protected bool IsWhatIf => LanguagePrimitives.IsTrue(MyInvocation.BoundParameters.GetValueOrDefault("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (string written in Path.Concat(LiteralPath))
        {
            string[] found = ParameterSetName == nameof(LiteralPath) ? [ResolveLiteralPath(written)] : ResolveWildcards(written);
            foreach (string path in found.DefaultIfEmpty(ResolveLiteralPath(written)))
            {
                Work((shell, context) => Process(RecipeReader.Read(path, shell, AllowScript, context), shell, context));
            }
        }
    }

    /// <summary>Errors wait until now, so that $ErrorActionPreference = 'Stop' does not let one bad observation stop the rest.</summary>
    protected override void EndProcessing()
    {
        bool goesOn = MyInvocation.BoundParameters.GetValueOrDefault("ErrorAction") is ActionPreference.Continue or ActionPreference.SilentlyContinue or ActionPreference.Ignore;
        PulseStatesException? last = goesOn || _errors.Count == 0 ? null : _errors[^1] == _refusal ? _refusal : new PulseStatesException(
            "PipelineFailed", Invariant($"The rest of the work is done, but {(_errors.Count == 1 ? "there was an error:" : $"there were {_errors.Count} errors. The first:")} {_errors[0].Message}"));
        foreach (PulseStatesException error in _errors.Where(error => error != last))
        {
            WriteError(ErrorRecords.From(error, null));
        }

        if (last is not null)
        {
            // ThrowTerminatingError ends only the statement: the script would go on, and pwsh -File would exit with 0.
            throw new RuntimeException(last.Message, last, ErrorRecords.From(last, null)) { WasThrownFromThrowStatement = true };
        }
    }

    /// <summary>Gives results and errors.</summary>
    private protected abstract IEnumerable<object> Process(Recipe recipe, IRecipeShell shell, RunContext context);

    /// <summary>Writes the work's results at once, and keeps its errors for the end.</summary>
    private protected void Work(Func<IRecipeShell, RunContext, IEnumerable<object>> work) => Run(null, context =>
    {
        try
        {
            using var shell = new RecipeShell();
            foreach (object item in work(shell, context))
            {
                if (item is PulseStatesException error)
                {
                    _errors.Add(error);
                }
                else
                {
                    context.OnCallerThread(() => Write(item));
                }
            }
        }
        catch (PulseStatesException exception)
        {
            _errors.Add(_refusal = exception);
        }
    });

    /// <summary>ShouldProcess from the working thread.</summary>
    private protected bool Approve(string description, RunContext context)
    {
        bool approved = false;
        context.OnCallerThread(() => approved = ShouldProcess(description, description, MyInvocation.MyCommand.Name));
        return approved;
    }
}
