using System.Globalization;
using System.Management.Automation.Runspaces;
using System.Reflection;
using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Hosting;

/// <summary>
/// Runs a recipe's steps as the module's cmdlets, in a runspace that the user's aliases, defaults and preferences
/// do not reach.
/// </summary>
internal sealed class RecipeShell : IRecipeShell, IDisposable
{
    /// <summary>A variable that only this runspace has, by which a cmdlet knows that it is a recipe's step.</summary>
    public const string MarkVariable = "PulseStatesRunsRecipe";

    /// <summary>The run chooses these itself: what a command works on, and where it writes.</summary>
    private static readonly string[] NotSettings = ["Path", "Force", "PassThru", "Observation"];

    private static readonly Dictionary<string, Type> Cmdlets = typeof(RecipeShell).Assembly.GetExportedTypes()
        .Where(type => type.IsDefined(typeof(CmdletAttribute)))
        .ToDictionary(CommandName);

    private readonly Runspace _runspace;

    public RecipeShell()
    {
        InitialSessionState state = InitialSessionState.CreateDefault2();
        state.Commands.Add(Cmdlets.Select(cmdlet => new SessionStateCmdletEntry(cmdlet.Key, cmdlet.Value, null)));
        state.Variables.Add(new SessionStateVariableEntry("VerbosePreference", ActionPreference.Continue, ""));
        state.Variables.Add(new SessionStateVariableEntry(MarkVariable, true, ""));
        _runspace = RunspaceFactory.CreateRunspace(state);
        _runspace.Open();
    }

    public void Dispose() => _runspace.Dispose();

    public RecipeKey[] KeysOf(string command) =>
    [
        .. from parameter in Cmdlets.GetValueOrDefault(command, typeof(object)).GetProperties()
           where IsSetting(parameter)
           select KeyOf(command, parameter),
    ];

    public string TextOf(RecipeStep step) => CommandText.Of(step.Command, Arguments(step));

    public StepOutput Run(IEnumerable<RecipeStep> steps, object[]? input, RunContext context)
    {
        using PowerShell shell = Compose(steps, input);
        var items = new PSDataCollection<PSObject>();
        var errors = new List<ErrorRecord>();
        Relay(shell.Streams.Warning, record => context.Warn(record.Message));
        Relay(shell.Streams.Verbose, record => context.Verbose(record.Message));
        Relay(shell.Streams.Progress, record => RelayProgress(record, context));
        Relay(shell.Streams.Error, errors.Add);
        try
        {
            IAsyncResult running = shell.BeginInvoke<object, PSObject>(null, items);
            using CancellationTokenRegistration stop = context.Token.Register(() => shell.BeginStop(null, null));
            shell.EndInvoke(running);
        }
        catch (RuntimeException exception)
        {
            errors.Add(RecordOf(exception));
        }

        context.Token.ThrowIfCancellationRequested();
        string? label = (input?.FirstOrDefault() as PulseObservation)?.Label;
        object[] results = [.. items.Select(item => item.BaseObject)];
        return new StepOutput(results, [.. errors.Select(error => Fault(error, label))]);
    }

    private static string CommandName(Type type)
    {
        CmdletAttribute cmdlet = type.GetCustomAttribute<CmdletAttribute>()!;
        return $"{cmdlet.VerbName}-{cmdlet.NounName}";
    }

    private static bool IsSetting(PropertyInfo property)
    {
        ParameterAttribute[] sets = [.. property.GetCustomAttributes<ParameterAttribute>()];
        bool isPiped = sets.Any(set => set.ValueFromPipeline || set.ValueFromPipelineByPropertyName);
        bool isLeftOut = NotSettings.Contains(property.Name) || property.IsDefined(typeof(NotInRecipesAttribute));
        return sets.Length > 0 && !isPiped && !isLeftOut;
    }

    private static RecipeKey KeyOf(string command, PropertyInfo parameter)
    {
        IList<string> aliases = parameter.GetCustomAttribute<AliasAttribute>()?.AliasNames ?? [];
        var key = new RecipeKey(parameter.Name, KeyType(command, parameter.PropertyType), [.. aliases]);
        return parameter.GetCustomAttribute<ValidateRangeAttribute>() is { } range
            ? key with { Range = (Number(range.MinRange), Number(range.MaxRange)) }
            : key;

        static double Number(object limit) => Convert.ToDouble(limit, CultureInfo.InvariantCulture);
    }

    private static Type KeyType(string command, Type type) => type switch
    {
        _ when type == typeof(SwitchParameter) => typeof(bool),
        _ when type == typeof(ScriptBlock) => typeof(RecipeScript),

        // Each text that Import-PulseArchive takes names a file, and a recipe can give an object only as its file.
        _ when type == typeof(string) && command == RecipeSchema.Import => typeof(RecipeFile),
        _ when type == typeof(object) || type == typeof(PSObject) => typeof(RecipeFile),
        _ => Nullable.GetUnderlyingType(type) ?? type,
    };

    private static Dictionary<string, object?> Arguments(RecipeStep step) =>
        step.Settings.ToDictionary(setting => setting.Key.Name, setting => Argument(setting.Value));

    private static object? Argument(object value) => value switch
    {
        bool flag => new SwitchParameter(flag),
        RecipeFile file => (object?)file.Model ?? file.Path,
        RecipeScript script => ScriptBlock.Create(script.Text),
        _ => value,
    };

    private static void Relay<T>(PSDataCollection<T> stream, Action<T> take) => stream.DataAdded += (_, _) =>
    {
        foreach (T record in stream.ReadAll())
        {
            take(record);
        }
    };

    private static void RelayProgress(ProgressRecord record, RunContext context)
    {
        if (record.RecordType == ProgressRecordType.Processing)
        {
            context.OnProgress?.Invoke(record.StatusDescription, record.PercentComplete / 100.0);
        }
    }

    /// <summary>A fault of parameter binding has a record that holds only a stand-in for its exception.</summary>
    private static ErrorRecord RecordOf(RuntimeException exception) =>
        exception.ErrorRecord.Exception is ParentContainsErrorRecordException
            ? new ErrorRecord(exception.ErrorRecord, exception)
            : exception.ErrorRecord;

    private static PulseStatesException Fault(ErrorRecord error, string? label) => error.Exception switch
    {
        PulseStatesException known => known,
        var other when other.GetBaseException() is OutOfMemoryException => MemoryLimit.Exceeded(label, other),
        var other => new PulseStatesException("StepFailed", other.Message, label, other),
    };

    private PowerShell Compose(IEnumerable<RecipeStep> steps, object[]? input)
    {
        PowerShell shell = PowerShell.Create();
        shell.Runspace = _runspace;
        if (input is not null)
        {
            // An empty input must still be a pipe, or a command would ask for its mandatory parameter.
            shell.AddScript("$args[0]").AddArgument(input);
        }

        foreach (RecipeStep step in steps)
        {
            shell.AddCommand(step.Command).AddParameters(Arguments(step));
        }

        return shell;
    }
}
