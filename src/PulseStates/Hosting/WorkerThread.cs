using System.Collections.Concurrent;
using System.Diagnostics;

namespace PulseStates.Hosting;

/// <summary>
/// Runs one piece of work on a thread of its own. PowerShell takes messages and results only on the pipeline thread,
/// so the work queues calls, which that thread makes while it waits.
/// </summary>
/// <param name="stop">Ctrl+C.</param>
internal sealed class WorkerThread(CancellationToken stop) : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly BlockingCollection<Action> _calls = [];
    private readonly CancellationTokenSource _abort = CancellationTokenSource.CreateLinkedTokenSource(stop);
    private long _lastProgress = Stopwatch.GetTimestamp();
    private Exception? _failure;

    public required Action<string> OnWarning { get; init; }

    public required Action<string> OnUrgentWarning { get; init; }

    public required Action<string> OnVerbose { get; init; }

    public required Action<string, double> OnProgress { get; init; }

    /// <summary>Returns when the work has ended, with what it threw or with null.</summary>
    public Exception? Run(Action<RunContext> work)
    {
        var thread = new Thread(() => Work(work)) { IsBackground = true };
        thread.Start();
        try
        {
            foreach (Action call in _calls.GetConsumingEnumerable())
            {
                call();
            }
        }
        finally
        {
            // A stop, or an error further down the pipeline, must leave neither the work nor its temporary files.
            _abort.Cancel();
            thread.Join();
        }

        return _failure;
    }

    public void Dispose()
    {
        _abort.Dispose();
        _calls.Dispose();
    }

    private void Work(Action<RunContext> work)
    {
        try
        {
            work(new RunContext
            {
                Token = _abort.Token,
                OnWarning = message => _calls.Add(() => OnWarning(message)),
                OnUrgentWarning = message => _calls.Add(() => OnUrgentWarning(message)),
                OnVerbose = message => _calls.Add(() => OnVerbose(message)),
                OnProgress = QueueProgress,
                OnCallerThread = CallAndWait,
            });
        }
        catch (Exception exception)
        {
            _failure = exception;
        }
        finally
        {
            _calls.CompleteAdding();
        }
    }

    private void QueueProgress(string activity, double fraction)
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref _lastProgress)) >= ProgressInterval)
        {
            Volatile.Write(ref _lastProgress, Stopwatch.GetTimestamp());
            _calls.Add(() => OnProgress(activity, fraction));
        }
    }

    /// <summary>What the action throws is thrown on the pipeline thread, which then cancels the wait.</summary>
    private void CallAndWait(Action action)
    {
        var done = new TaskCompletionSource();
        void Call()
        {
            action();
            done.SetResult();
        }

        _calls.Add(Call, _abort.Token);
        done.Task.Wait(_abort.Token);
    }
}
