using System.Runtime.ExceptionServices;

namespace PulseStates.Core.Numerics;

/// <summary>Parallel loops that stop when asked and throw a worker's own exception.</summary>
internal static class Workers
{
    public static int Count => Environment.ProcessorCount;

    public static void For(int count, RunContext context, Action<int> body) => For(count, Count, context, (index, _) => body(index));

    /// <summary>Calls body(index, worker) for each index. No two calls with the same worker overlap, so it can index scratch space.</summary>
    public static void For(int count, int workers, RunContext context, Action<int, int> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work(int worker)
        {
            try
            {
                while (Volatile.Read(ref failure) is null && Interlocked.Increment(ref next) is var index && index < count)
                {
                    context.Token.ThrowIfCancellationRequested();
                    body(index, worker);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        Parallel.For(0, Math.Clamp(count, 1, workers), Work);
        failure?.Throw();
    }

    /// <summary>
    /// Calls produce(index, worker) in parallel, and after each one consume(index, worker) on the same thread. The calls
    /// of consume come one at a time and in order, so what they build does not depend on the number of workers.
    /// </summary>
    public static void InOrder(int count, int workers, RunContext context, Action<int, int> produce, Action<int, int> consume)
    {
        var gate = new object();
        int due = 0;
        bool failed = false;
        For(count, workers, context, (index, worker) =>
        {
            try
            {
                produce(index, worker);
                lock (gate)
                {
                    while (due != index && !failed)
                    {
                        // The worker whose turn it is may have been stopped before it began.
                        Monitor.Wait(gate, 100);
                        context.Token.ThrowIfCancellationRequested();
                    }

                    if (!failed)
                    {
                        consume(index, worker);
                        due++;
                        Monitor.PulseAll(gate);
                    }
                }
            }
            catch
            {
                Volatile.Write(ref failed, true);
                throw;
            }
        });
    }
}
