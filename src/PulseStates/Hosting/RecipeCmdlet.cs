using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Hosting;

/// <summary>The base of the cmdlets that run recipes: all work is done first, then a failure ends the script.</summary>
public abstract class RecipeCmdlet : PulseCmdlet
{
    private readonly List<PulseStatesException> _errors = [];

    /// <summary>The last error that ended a recipe as a whole.</summary>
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
    private protected bool IsWhatIf => LanguagePrimitives.IsTrue(
        MyInvocation.BoundParameters.GetValueOrDefault("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    private bool GoesOnAfterErrors => MyInvocation.BoundParameters.GetValueOrDefault("ErrorAction")
        is ActionPreference.Continue or ActionPreference.SilentlyContinue or ActionPreference.Ignore;

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (string path in Path.SelectMany(Matches).Concat(LiteralPath.Select(ResolveLiteralPath)))
        {
            Work((shell, context) => Process(RecipeReader.Read(path, shell, AllowScript, context), shell, context));
        }
    }

    /// <summary>Errors wait until now, so that under 'Stop' one bad observation does not stop the rest.</summary>
    private protected override void Finish()
    {
        TellWarnings();
        PulseStatesException? last = GoesOnAfterErrors ? null : FinalError();
        foreach (PulseStatesException error in _errors.Where(error => error != last))
        {
            WriteError(ErrorRecords.From(error, null));
        }

        if (last is not null)
        {
            // ThrowTerminatingError ends only the statement: the script would go on, and pwsh -File would exit with 0.
            ErrorRecord record = ErrorRecords.From(last, null);
            throw new RuntimeException(last.Message, last, record) { WasThrownFromThrowStatement = true };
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
                Take(item, context);
            }
        }
        catch (PulseStatesException exception)
        {
            _refusal = exception;
            _errors.Add(exception);
        }
    });

    /// <summary>ShouldProcess from the working thread.</summary>
    private protected bool Approve(string description, RunContext context)
    {
        bool approved = false;
        context.OnCallerThread(() => approved = ShouldProcess(description, description, MyInvocation.MyCommand.Name));
        return approved;
    }

    /// <summary>A wildcard that matches nothing stands for itself, so that reading it gives the error.</summary>
    private IEnumerable<string> Matches(string written) =>
        ResolveWildcards(written).DefaultIfEmpty(ResolveLiteralPath(written));

    private void Take(object item, RunContext context)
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

    /// <summary>The error that ends the script; null if there was none.</summary>
    private PulseStatesException? FinalError()
    {
        if (_errors.Count == 0 || _errors[^1] == _refusal)
        {
            return _refusal;
        }

        string count = _errors.Count == 1 ? "was an error:" : Invariant($"were {_errors.Count} errors. The first:");
        string message = $"The rest of the work is done, but there {count} {_errors[0].Message}";
        return new PulseStatesException("PipelineFailed", message);
    }
}
