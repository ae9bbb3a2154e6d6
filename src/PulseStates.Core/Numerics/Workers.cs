using System.Runtime.ExceptionServices;

namespace PulseStates.Core.Numerics;

/// <summary>Parallel loops that stop when asked and throw a worker's own exception.</summary>
internal static class Workers
{
    public static int Count => Environment.ProcessorCount;

    public static void For(int count, RunContext context, Action<int> body) =>
        For(count, Count, context, (index, _) => body(index));

    /// <summary>
    /// Calls body(index, worker) for each index. No two calls with the same worker overlap, so it can index scratch
    /// space. The calling thread is worker 0.
    /// </summary>
    public static void For(int count, int workers, RunContext context, Action<int, int> body)
    {
        var loop = new Loop(count, context, body);
        for (int worker = 1; worker < Math.Min(count, workers); worker++)
        {
            int own = worker;
            ThreadPool.QueueUserWorkItem(_ => loop.Work(own));
        }

        loop.Work(0);
        loop.Finish();
    }

    /// <summary>
    /// Calls produce(index, worker) in parallel, and after each one consume(index, worker) on the same thread. The
    /// calls of consume come one at a time and in order, so what they build does not depend on the number of workers.
    /// </summary>
    public static void InOrder(
        int count, int workers, RunContext context, Action<int, int> produce, Action<int, int> consume)
    {
        var turns = new Turns(context);
        For(count, workers, context, (index, worker) =>
        {
            try
            {
                produce(index, worker);
                if (turns.WaitFor(index))
                {
                    consume(index, worker);
                    turns.Pass();
                }
            }
            catch
            {
                turns.Abandon();
                throw;
            }
        });
    }

    /// <summary>
    /// Hands out indices. A worker that starts after the last has gone does nothing, and none waits for it.
    /// </summary>
    private sealed class Loop(int count, RunContext context, Action<int, int> body)
    {
        private readonly object _gate = new();
        private int _next, _busy;
        private ExceptionDispatchInfo? _failure;

        public void Work(int worker)
        {
            lock (_gate)
            {
                _busy++;
            }

            try
            {
                for (int index = Take(); index < count && Volatile.Read(ref _failure) is null; index = Take())
                {
                    context.Token.ThrowIfCancellationRequested();
                    body(index, worker);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(exception), null);
            }

            lock (_gate)
            {
                _busy--;
                Monitor.PulseAll(_gate);
            }
        }

        /// <summary>Waits for the workers that are busy, and throws the first failure.</summary>
        public void Finish()
        {
            lock (_gate)
            {
                while (_busy > 0)
                {
                    Monitor.Wait(_gate);
                }
            }

            _failure?.Throw();
        }

        private int Take() => Interlocked.Increment(ref _next) - 1;
    }

    /// <summary>Lets workers through one at a time, in the order of their indices.</summary>
    private sealed class Turns(RunContext context)
    {
        private const int PollMilliseconds = 100;

        private readonly object _gate = new();
        private int _due;
        private bool _isAbandoned;

        /// <summary>False if the turn will never come.</summary>
        public bool WaitFor(int index)
        {
            lock (_gate)
            {
                while (_due != index && !_isAbandoned)
                {
                    // The worker whose turn it is may have been stopped before it began.
                    Monitor.Wait(_gate, PollMilliseconds);
                    context.Token.ThrowIfCancellationRequested();
                }

                return !_isAbandoned;
            }
        }

        public void Pass()
        {
            lock (_gate)
            {
                _due++;
                Monitor.PulseAll(_gate);
            }
        }

        public void Abandon()
        {
            lock (_gate)
            {
                _isAbandoned = true;
                Monitor.PulseAll(_gate);
            }
        }
    }
}
