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
}
