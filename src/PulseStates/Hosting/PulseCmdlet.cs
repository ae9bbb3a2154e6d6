using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PulseStates.Core.Formats;

namespace PulseStates.Hosting;

/// <summary>The base of the module's cmdlets: it runs the science off the pipeline thread, with messages, progress and Ctrl+C.</summary>
public abstract class PulseCmdlet : PSCmdlet, IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stop = new();
    private readonly HashSet<string> _warned = [];

    private protected PulseCmdlet()
    {
    }

    /// <summary>Freed when the command ends, however it does.</summary>
    private protected IDisposable? Held { get; set; }

    /// <inheritdoc/>
    public void Dispose()
    {
        Held?.Dispose();
        _stop.Dispose();
        GC.SuppressFinalize(this);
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

    /// <summary>This call as PowerShell text, without its pipeline input and the common parameters.</summary>
    private protected string CommandLine(params string[] without) => CommandText.Of(
        MyInvocation.MyCommand.Name,
        MyInvocation.BoundParameters
            .Where(bound => bound.Key != "InputObject" && !without.Contains(bound.Key) && GetType().GetProperty(bound.Key) is not null)
            .Select(bound => KeyValuePair.Create(bound.Key, (object?)bound.Value)));

    /// <summary>Ends the command because its settings cannot work for any input.</summary>
    private protected void Refuse(PulseStatesException exception) => ThrowTerminatingError(ErrorRecords.From(exception, null));

    /// <summary>The file-system path that a name means at the shell's location, with no wildcards.</summary>
    private protected string ResolveLiteralPath(string path)
    {
        string resolved = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        if (provider.Name != "FileSystem")
        {
            Refuse(new PulseStatesException("InvalidSetting", "is not in the file system.", path));
        }

        return resolved;
    }

    /// <summary>A name that exists is taken as it is, brackets and all.</summary>
    private protected string[] ResolveWildcards(string path)
    {
        string literal = ResolveLiteralPath(path);
        if (!WildcardPattern.ContainsWildcardCharacters(path) || Path.Exists(literal))
        {
            return [literal];
        }

        try
        {
            return [.. SessionState.Path.GetResolvedProviderPathFromPSPath(path, out _).Order(StringComparer.Ordinal)];
        }
        catch (Exception exception) when (exception is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }

    /// <summary>Resolves the path of a file to write and refuses a bad one, before the commands upstream do their work.</summary>
    private protected string ResolveOutput(string path, bool overwrite)
    {
        string target = ResolveLiteralPath(path);
        try
        {
            AtomicFile.CheckTarget(target, overwrite);
        }
        catch (PulseStatesException exception)
        {
            Refuse(exception);
        }

        return target;
    }

    /// <summary>Gives a file as Get-Item does, with the properties that its view and -LiteralPath need.</summary>
    private protected void WriteFile(string path) => WriteObject(InvokeProvider.Item.Get([path], force: true, literalPath: true), enumerateCollection: true);

    /// <summary>Writes what the work returns, unless that is null; a fault becomes an error record and the pipeline goes on.</summary>
    private protected void Emit(object? target, Func<RunContext, object?> work) => EmitEach(target, context => new[] { work(context) });

    /// <summary>Writes each item as the work yields it. The work waits while the rest of the pipeline handles an item.</summary>
    private protected void EmitEach(object? target, Func<RunContext, IEnumerable<object?>> work) => Run(target, context =>
    {
        foreach (object? item in work(context).Where(item => item is not null))
        {
            context.OnCallerThread(() => Write(item));
        }
    });

    /// <summary>Runs work on another thread and relays its messages. Returns false after writing an error record.</summary>
    private protected bool Run(object? target, Action<RunContext> work)
    {
        using var calls = new BlockingCollection<Action>();
        using var abort = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        var progress = new ProgressRecord(GetHashCode() & int.MaxValue, MyInvocation.MyCommand.Name, "Working");
        long lastProgress = Stopwatch.GetTimestamp();
        var context = new RunContext
        {
            Token = abort.Token,
            OnWarning = message => calls.Add(() => WarnOnce(message, target)),
            OnVerbose = message => calls.Add(() => WriteVerbose(message)),
            OnProgress = (activity, fraction) =>
            {
                if (Stopwatch.GetElapsedTime(Volatile.Read(ref lastProgress)) >= ProgressInterval)
                {
                    Volatile.Write(ref lastProgress, Stopwatch.GetTimestamp());
                    calls.Add(() => ShowProgress(progress, activity, fraction));
                }
            },
            OnCallerThread = action => CallAndWait(calls, action, abort.Token),
        };

        Exception? failure = null;
        var worker = new Thread(() =>
        {
            try
            {
                work(context);
            }
            catch (Exception exception)
            {
                failure = exception;
            }
            finally
            {
                calls.CompleteAdding();
            }
        })
        { IsBackground = true };
        worker.Start();
        try
        {
            foreach (Action call in calls.GetConsumingEnumerable())
            {
                call();
            }
        }
        finally
        {
            // A stop, or an error further down the pipeline, must not leave the work running or its temporary files behind.
            abort.Cancel();
            worker.Join();
        }

        if (progress.PercentComplete >= 0)
        {
            progress.RecordType = ProgressRecordType.Completed;
            WriteProgress(progress);
        }

        return Report(failure, target);
    }

    private static void CallAndWait(BlockingCollection<Action> calls, Action action, CancellationToken token)
    {
        // What the action throws is thrown on the pipeline thread, which then cancels the token.
        var done = new TaskCompletionSource();
        calls.Add(
            () =>
            {
                action();
                done.SetResult();
            },
            token);
        done.Task.Wait(token);
    }

    /// <summary>The pieces of one observation would each repeat its warnings. Their results still carry them.</summary>
    private void WarnOnce(string message, object? target)
    {
        // Live segments are such pieces too, though each is named after a file of its own.
        if (_warned.Add(((target as PSObject)?.BaseObject ?? target) is PulseObservation { IsLive: true } segment ? message.Replace(segment.Label, "", StringComparison.Ordinal) : message))
        {
            WriteWarning(message);
        }
    }

    private protected void Write(object? item)
    {
        if (item is PulseStatesException exception)
        {
            WriteError(ErrorRecords.From(exception, null));
        }
        else if (item is ClusterToa { Weighting: not null })
        {
            // A model's result is read for its arrival time, not for the paper's figures, and so has a view of its own.
            PSObject toa = PSObject.AsPSObject(item);
            toa.TypeNames.Insert(0, "PulseStates.ClusterToa#Model");
            WriteObject(toa);
        }
        else if (item is FileInfo file)
        {
            WriteFile(file.FullName);
        }
        else
        {
            WriteObject(item);
        }
    }

    private void ShowProgress(ProgressRecord progress, string activity, double fraction)
    {
        progress.StatusDescription = activity;
        progress.PercentComplete = (int)Math.Clamp(100 * fraction, 0, 100);
        WriteProgress(progress);
    }

    private bool Report(Exception? failure, object? target)
    {
        switch (failure)
        {
            case null:
                return true;
            case OperationCanceledException:
                throw new PipelineStoppedException();
            case PulseStatesException exception:
                WriteError(ErrorRecords.From(exception, target));
                return false;
            default:
                ExceptionDispatchInfo.Throw(failure);
                return false;
        }
    }
}
