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
    /// Calls produce(index, worker, slot) in parallel, and consume(index, slot) one at a time and in order, so what
    /// they build does not depend on the number of workers. A slot indexes the place of a result until it has been
    /// consumed. With more slots than workers, a fast worker need not wait for a slow one.
    /// </summary>
    public static void InOrder(
        int count, int workers, int slots, RunContext context, Action<int, int, int> produce, Action<int, int> consume)
    {
        var turns = new Turns(slots, context);
        For(count, workers, context, (index, worker) =>
        {
            try
            {
                if (!turns.WaitForSlot(index))
                {
                    return;
                }

                produce(index, worker, index % slots);
                for (bool isDue = turns.HandIn(index); isDue; isDue = turns.Pass(), index++)
                {
                    consume(index, index % slots);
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

    /// <summary>
    /// Keeps results in order. The worker that hands in the one that is due consumes it, and those that wait behind it.
    /// </summary>
    private sealed class Turns(int slots, RunContext context)
    {
        private const int PollMilliseconds = 100;

        private readonly object _gate = new();
        private readonly bool[] _isReady = new bool[slots];
        private int _due;
        private bool _isAbandoned;

        /// <summary>False if the slot will never be free.</summary>
        public bool WaitForSlot(int index)
        {
            lock (_gate)
            {
                while (index >= _due + slots && !_isAbandoned)
                {
                    // The worker whose turn it is may have been stopped before it began.
                    Monitor.Wait(_gate, PollMilliseconds);
                    context.Token.ThrowIfCancellationRequested();
                }

                return !_isAbandoned;
            }
        }

        /// <summary>Returns whether it is due.</summary>
        public bool HandIn(int index)
        {
            lock (_gate)
            {
                _isReady[index % slots] = true;
                return index == _due && !_isAbandoned;
            }
        }

        /// <summary>Frees the slot that was due. Returns whether the next result is ready.</summary>
        public bool Pass()
        {
            lock (_gate)
            {
                _isReady[_due++ % slots] = false;
                Monitor.PulseAll(_gate);
                return _isReady[_due % slots] && !_isAbandoned;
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
