namespace PulseStates;

/// <summary>How long work reports to its caller and is stopped. Safe to use from any thread.</summary>
internal sealed class RunContext
{
    private readonly List<string> _warnings = [];

    public CancellationToken Token { get; init; }

    public Action<string>? OnWarning { get; init; }

    /// <summary>Takes the warnings that cannot wait until the command ends and sums its warnings up.</summary>
    public Action<string>? OnUrgentWarning { get; init; }

    public Action<string>? OnVerbose { get; init; }

    /// <summary>Takes an activity and the fraction done.</summary>
    public Action<string, double>? OnProgress { get; init; }

    /// <summary>Runs an action on the caller's own thread and waits for it: script blocks run nowhere else.</summary>
    public Action<Action> OnCallerThread { get; init; } = action => action();

    /// <summary>The distinct warnings so far, which results carry with them.</summary>
    public string[] Warnings
    {
        get
        {
            lock (_warnings)
            {
                return [.. _warnings];
            }
        }
    }

    /// <summary>Reports doubtful data. The same text is reported once, however many windows raise it.</summary>
    public void Warn(string message)
    {
        lock (_warnings)
        {
            if (_warnings.Contains(message))
            {
                return;
            }

            _warnings.Add(message);
        }

        OnWarning?.Invoke(message);
    }

    public void Verbose(string message) => OnVerbose?.Invoke(message);

    /// <summary>Reports progress, and throws if the work has been stopped.</summary>
    public void Progress(string activity, double fraction)
    {
        Token.ThrowIfCancellationRequested();
        OnProgress?.Invoke(activity, fraction);
    }

    /// <summary>A context for one of many inputs: it reports as this one does, and its Warnings are its own.</summary>
    public RunContext Apart(Action<string, double>? onProgress = null) => Reporting(Warn, onProgress ?? OnProgress);

    /// <summary>A context for work that waits without end: its warnings are shown at once.</summary>
    public RunContext Urgent() => Reporting(OnUrgentWarning ?? Warn, OnProgress);

    /// <summary>A context for a trial run: it can be stopped, and says nothing.</summary>
    public RunContext Quiet() => new() { Token = Token, OnCallerThread = OnCallerThread };

    /// <summary>The same, but it shows its progress.</summary>
    public RunContext Unheard() => new() { Token = Token, OnCallerThread = OnCallerThread, OnProgress = OnProgress };

    private RunContext Reporting(Action<string> onWarning, Action<string, double>? onProgress) => new()
    {
        Token = Token,
        OnCallerThread = OnCallerThread,
        OnWarning = onWarning,
        OnUrgentWarning = OnUrgentWarning,
        OnVerbose = OnVerbose,
        OnProgress = onProgress,
    };
}
