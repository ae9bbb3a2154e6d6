using PulseStates.Core.Automation.Recipes;
using PulseStates.Core.Automation.Runs;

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

    /// <summary>Times every observation again with the same model, and replaces a toas.tim of no recipe.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Trains a new template and model, and times every day with them. The old ones stay in models.</summary>
    [Parameter(ParameterSetName = nameof(Path))]
    [Parameter(ParameterSetName = nameof(LiteralPath))]
    public SwitchParameter Retrain { get; set; }

    /// <summary>Lets a recipe run the PowerShell code in its scriptBlock key. Otherwise it is only data.</summary>
    [Parameter]
    public SwitchParameter AllowScript { get; set; }

    private protected RunOptions Options => new(Force, Retrain);

    /// <summary>Whether this call only says what it would do.</summary>
    private protected bool IsWhatIf => LanguagePrimitives.IsTrue(
        MyInvocation.BoundParameters.GetValueOrDefault("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    private bool GoesOnAfterErrors => MyInvocation.BoundParameters.GetValueOrDefault("ErrorAction")
        is ActionPreference.Continue or ActionPreference.SilentlyContinue or ActionPreference.Ignore;

    /// <inheritdoc/>
    protected override void ProcessRecord()
    {
        foreach (string path in Path.SelectMany(ResolveOrKeep).Concat(LiteralPath.Select(ResolveLiteralPath)))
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
