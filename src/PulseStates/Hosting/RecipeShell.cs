using System.Management.Automation.Runspaces;
using System.Reflection;
using PulseStates.Core.Automation.Recipes;

namespace PulseStates.Hosting;

/// <summary>Runs a recipe's steps as the module's cmdlets, in a runspace that the user's aliases, defaults and preferences do not reach.</summary>
internal sealed class RecipeShell : IRecipeShell, IDisposable
{
    private static readonly Dictionary<string, Type> Cmdlets = typeof(RecipeShell).Assembly.GetExportedTypes()
        .Where(type => type.IsDefined(typeof(CmdletAttribute)))
        .ToDictionary(type => $"{type.GetCustomAttribute<CmdletAttribute>()!.VerbName}-{type.GetCustomAttribute<CmdletAttribute>()!.NounName}");

    private readonly Runspace _runspace;

    public RecipeShell()
    {
        InitialSessionState state = InitialSessionState.CreateDefault2();
        state.Commands.Add(Cmdlets.Select(cmdlet => new SessionStateCmdletEntry(cmdlet.Key, cmdlet.Value, null)));
        state.Variables.Add(new SessionStateVariableEntry("VerbosePreference", ActionPreference.Continue, ""));
        _runspace = RunspaceFactory.CreateRunspace(state);
        _runspace.Open();
    }

    public void Dispose() => _runspace.Dispose();

    public RecipeKey[] KeysOf(string command) =>
    [
        .. Cmdlets[command].GetProperties()
            .Where(parameter => parameter.GetCustomAttributes<ParameterAttribute>().ToArray() is { Length: > 0 } sets
                && !sets.Any(set => set.ValueFromPipeline || set.ValueFromPipelineByPropertyName) && !parameter.IsDefined(typeof(NotInRecipesAttribute)))
            .Select(parameter => new RecipeKey(parameter.Name, KeyType(command, parameter.PropertyType), [.. parameter.GetCustomAttribute<AliasAttribute>()?.AliasNames ?? []])),
    ];

    public string TextOf(RecipeStep step) =>
        CommandText.Of(step.Command, step.Settings.Select(setting => KeyValuePair.Create(setting.Key.Name, (object?)Argument(setting.Value))));

    public StepOutput Run(IEnumerable<RecipeStep> steps, object[]? input, RunContext context)
    {
        using PowerShell shell = PowerShell.Create();
        shell.Runspace = _runspace;
        string? label = (input?.FirstOrDefault() as PulseObservation)?.Label;
        var items = new PSDataCollection<PSObject>();
        var errors = new List<ErrorRecord>();
        Relay(shell.Streams.Warning, record => context.Warn(record.Message));
        Relay(shell.Streams.Verbose, record => context.Verbose(record.Message));
        Relay(shell.Streams.Error, errors.Add);
        Relay(shell.Streams.Progress, record =>
        {
            if (record.RecordType == ProgressRecordType.Processing)
            {
                context.OnProgress?.Invoke(record.StatusDescription, record.PercentComplete / 100.0);
            }
        });
        try
        {
            if (input is not null)
            {
                // An empty input must still be a pipe, or a command would ask for its mandatory parameter.
                shell.AddScript("$args[0]").AddArgument(input);
            }

            foreach (RecipeStep step in steps)
            {
                shell.AddCommand(step.Command).AddParameters(step.Settings.ToDictionary(setting => setting.Key.Name, setting => Argument(setting.Value)));
            }

            IAsyncResult running = shell.BeginInvoke<object, PSObject>(null, items);
            using CancellationTokenRegistration stop = context.Token.Register(() => shell.BeginStop(null, null));
            shell.EndInvoke(running);
        }
        catch (RuntimeException exception)
        {
            errors.Add(exception.ErrorRecord.Exception is ParentContainsErrorRecordException ? new ErrorRecord(exception.ErrorRecord, exception) : exception.ErrorRecord);
        }

        context.Token.ThrowIfCancellationRequested();
        return new StepOutput(
            [.. items.Select(item => item.BaseObject)],
            [.. errors.Select(error => error.Exception as PulseStatesException ?? new PulseStatesException("StepFailed", error.Exception.Message, label, error.Exception))]);
    }

    /// <summary>Each text that Import-PulseArchive takes names a file.</summary>
    private static Type KeyType(string command, Type type) =>
        type == typeof(SwitchParameter) ? typeof(bool)
        : type == typeof(ScriptBlock) ? typeof(RecipeScript)
        : type == typeof(string) && command == RecipeSchema.Import ? typeof(RecipeFile)
        : Nullable.GetUnderlyingType(type) ?? type;

    private static object Argument(object value) => value switch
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
}
