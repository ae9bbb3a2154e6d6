using System.Reflection;
using System.Runtime.ExceptionServices;
using PulseStates.Core.Formats;

namespace PulseStates.Hosting;

/// <summary>The base of the module's cmdlets. It runs the science with messages, progress and Ctrl+C.</summary>
public abstract class PulseCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private CmdletWarnings? _warnings;

    private protected PulseCmdlet()
    {
    }

    /// <summary>Freed when the command ends, however it does.</summary>
    private protected IDisposable? Held { get; set; }

    private protected bool IsRecipeStep => GetVariableValue(RecipeShell.MarkVariable) is true;

    private CmdletWarnings Warnings => _warnings ??= new CmdletWarnings(this, IsRecipeStep);

    private MethodInfo EndMethod =>
        GetType().GetMethod(nameof(EndProcessing), BindingFlags.NonPublic | BindingFlags.Instance)!;

    private bool EndsByItself => EndMethod.DeclaringType != typeof(PulseCmdlet);

    /// <inheritdoc/>
    public void Dispose()
    {
        Held?.Dispose();
        _warnings?.TellHost();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        Finish();
        TellWarnings();
    }

    /// <inheritdoc/>
    protected override void StopProcessing()
    {
        try
        {
            _stop.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The command ended as the stop arrived.
        }
    }

    /// <summary>The work that needs all the input. The command's warnings follow it.</summary>
    private protected virtual void Finish()
    {
    }

    /// <summary>Reports doubtful data as "subject: text". Repeats are summed up when the command ends.</summary>
    private protected void Warn(string message) => Warnings.Add(message, isLive: false);

    private protected void TellWarnings() => _warnings?.TellHeld();

    /// <summary>This call as PowerShell text, without its pipeline input and the common parameters.</summary>
    private protected string CommandLine(params string[] without)
    {
        bool IsSetting(string name) =>
            name != "InputObject" && !without.Contains(name) && GetType().GetProperty(name) is not null;

        IEnumerable<KeyValuePair<string, object?>> settings = MyInvocation.BoundParameters
            .Where(bound => IsSetting(bound.Key))
            .Select(bound => KeyValuePair.Create(bound.Key, (object?)bound.Value));
        return CommandText.Of(MyInvocation.MyCommand.Name, settings);
    }

    /// <summary>Ends the command because its settings cannot work for any input.</summary>
    private protected void Refuse(PulseStatesException exception)
    {
        TellWarnings();
        ThrowTerminatingError(ErrorRecords.From(exception, null));
    }

    /// <summary>The file-system path that a name means at the shell's location, with no wildcards.</summary>
    private protected string ResolveLiteralPath(string path) => OrRefuse(() => ShellPaths.Literal(SessionState, path));

    /// <summary>A name that exists is taken as it is, brackets and all.</summary>
    private protected string[] ResolveWildcards(string path) => OrRefuse(() => ShellPaths.Matches(SessionState, path));

    /// <summary>The same, but a wildcard that matches nothing stands for itself, for its reader to report.</summary>
    private protected IEnumerable<string> ResolveOrKeep(string path) =>
        ResolveWildcards(path).DefaultIfEmpty(ResolveLiteralPath(path));

    /// <summary>Resolves a file to write and refuses a bad one, before the commands upstream do their work.</summary>
    private protected string ResolveOutput(string path, bool overwrite) => OrRefuse(() =>
    {
        string target = ShellPaths.Literal(SessionState, path);
        AtomicFile.CheckTarget(target, overwrite);
        return target;
    });

    /// <summary>Gives what a quick step of the set-up returns. Its fault ends the command.</summary>
    private protected T OrRefuse<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (PulseStatesException exception)
        {
            Refuse(exception);
            throw;
        }
    }

    /// <summary>Gives a file as Get-Item does, with the properties that its view and -LiteralPath need.</summary>
    private protected void WriteFile(string path) =>
        WriteObject(InvokeProvider.Item.Get([path], force: true, literalPath: true), enumerateCollection: true);

    /// <summary>Writes a result, a file or an error.</summary>
    private protected void Write(object? item)
    {
        switch (item)
        {
            case PulseStatesException exception:
                WriteError(ErrorRecords.From(exception, null));
                break;
            case FileInfo file:
                WriteFile(file.FullName);
                break;
            case not null:
                WriteObject(ShellResults.Wrap(item));
                break;
        }
    }

    /// <summary>Writes what the work returns, unless null. After a fault the pipeline goes on.</summary>
    private protected void Emit(object? target, Func<RunContext, object?> work) =>
        EmitEach(target, context => new[] { work(context) });

    /// <summary>Writes each item as the work yields it. The work waits while the pipeline handles an item.</summary>
    private protected void EmitEach(object? target, Func<RunContext, IEnumerable<object?>> work) =>
        Run(target, context =>
        {
            foreach (object item in work(context).OfType<object>())
            {
                context.OnCallerThread(() => Write(item));
            }
        });

    /// <summary>Runs work on another thread and relays its messages. False after writing an error record.</summary>
    private protected bool Run(object? target, Action<RunContext> work)
    {
        PulseObservation? observation = ObservationOf(target);
        var progress = new ProgressRecord(GetHashCode() & int.MaxValue, MyInvocation.MyCommand.Name, "Working");
        using var worker = new WorkerThread(_stop.Token)
        {
            OnWarning = message => Warnings.Add(message, isLive: observation is { IsLive: true }),
            OnUrgentWarning = message => Warnings.TellNow(message),
            OnVerbose = WriteVerbose,
            OnProgress = (activity, fraction) => ShowProgress(progress, activity, fraction),
        };
        Exception? failure = worker.Run(work);
        EndProgress(progress);
        if (EndsByItself)
        {
            TellWarnings();
        }

        if (failure is not null)
        {
            WriteError(ErrorRecords.From(Explain(failure, observation?.Label), target));
        }

        return failure is null;
    }

    private static PulseObservation? ObservationOf(object? target) => target switch
    {
        PSObject wrapped => wrapped.BaseObject is PSCustomObject ? null : ObservationOf(wrapped.BaseObject),
        PulseObservation observation => observation,
        PulseFeatureSet features => features.Observation,
        PulseClustering clustering => clustering.Features.Observation,
        PulseToa toa => toa.Observation,
        _ => null,
    };

    /// <summary>The failure as an error of the input. A stop, and a fault of the module's own, are thrown on.</summary>
    private static PulseStatesException Explain(Exception failure, string? label)
    {
        if (failure is OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }

        if (failure is PulseStatesException known)
        {
            return known;
        }

        if (failure.GetBaseException() is not OutOfMemoryException)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return MemoryLimit.Exceeded(label, failure);
    }

    private void ShowProgress(ProgressRecord progress, string activity, double fraction)
    {
        progress.StatusDescription = activity;
        progress.PercentComplete = (int)Math.Clamp(100 * fraction, 0, 100);
        WriteProgress(progress);
    }

    private void EndProgress(ProgressRecord progress)
    {
        if (progress.PercentComplete >= 0)
        {
            progress.RecordType = ProgressRecordType.Completed;
            WriteProgress(progress);
        }
    }
}
